import { checkOptional } from '../../base/checks';
import { scrollToPoint, type ScrollTarget } from '../../frame/viewport';
import type { Part } from '../../rpc/plan';
import { offer } from './offer';

export const scrollHost: Part = ({ config, role }) => {
  const iframe = role?.iframe;
  if (!iframe) return;
  checkOptional(config, 'boolean', ['allowScroll']);

  return (session) =>
    offer(session, 'scrollHost', 'allowScroll', config.allowScroll, (target: ScrollTarget) =>
      scrollToPoint(iframe, target),
    );
};
