import { RpcError } from '../../base/errors';
import { createRepeater } from '../../dom/scroll-repeater';
import { readPixels } from '../../frame/resize';
import { scrollToRange, type ScrollTarget } from './viewport';
import { INVALID_PARAMS } from '../../jsonrpc/codes';
import type { Part } from '../../connection/feature';
import { offer } from '../../parts/host/offer';
import { BEFORE_RESIZE } from '../size/host';

const BEHAVIORS: unknown[] = [undefined, 'auto', 'instant', 'smooth'];

/** `scrollHost`, and with the same permission, keeping a frame that shrinks in sight. */
export const scrollHost: Part = ({ config, role }) => {
  const iframe = role?.iframe;
  if (!iframe) return;

  return (session) => {
    const scroll = createRepeater();
    const coversMiddle = (): boolean => {
      const { top, bottom } = iframe.getBoundingClientRect();
      return top < innerHeight / 2 && bottom > innerHeight / 2;
    };
    let wasBeingRead = false;

    offer(session, 'scrollHost', 'allowScroll', config.allowScroll, (target?: ScrollTarget) => {
      const top = readPixels(target?.top, 'top');
      const behavior = target?.behavior ?? undefined;
      if (!BEHAVIORS.includes(behavior))
        throw new RpcError(INVALID_PARAMS, '"behavior" must be "auto", "instant" or "smooth".');
      const run = (): void => scrollToRange(iframe, top, Infinity, { behavior });
      run();
      scroll.remember(run);
    });
    if (!config.allowScroll) return;

    session.events.on(BEFORE_RESIZE, () => (wasBeingRead = coversMiddle()));
    session.events.on('resize', () => {
      const { top, bottom } = iframe.getBoundingClientRect();
      if (!scroll.repeat() && wasBeingRead && top < 0 && bottom < innerHeight / 2)
        iframe.scrollIntoView({ block: bottom - top < innerHeight ? 'nearest' : 'end', behavior: 'instant' });
    });
  };
};
