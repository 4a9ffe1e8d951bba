import { check } from '../../base/checks';
import { isObject } from '../../base/kinds';
import { createResizer } from '../../frame/resize';
import type { Part } from '../../rpc/plan';
import { offer } from './offer';

export const resizeIframe: Part = ({ config: { resize }, role }) => {
  const iframe = role?.iframe;
  if (!iframe) return;
  check(!resize || resize === true || isObject(resize), 'resize', 'false or an object');
  const applySize = createResizer(isObject(resize) ? resize : {});

  return (session) =>
    offer(session, 'resizeIframe', 'resize', resize !== false, (request: unknown) => {
      const size = applySize(iframe, request);
      session.events.emit('resize', { ...size });
      return size;
    });
};
