import { RpcError } from '../../base/errors';
import { markHandled } from '../../base/promises';
import { isFunction } from '../../base/values';
import { offer, type Part } from '../../connection/feature';
import { INVALID_PARAMS } from '../../core/protocol';
import { BEFORE_RESIZE, readPixels } from '../size/host';
import { createRepeater } from './protocol';
import { followViewport, scrollToRange, type ScrollTarget, type Viewport } from './viewport';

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

type Listener = (viewport: Viewport) => Promise<unknown>;

export const watchViewport: Part = ({ config, role }) => {
  const iframe = role?.iframe;
  if (!iframe) return;

  return (session) => {
    const watchers = new Set<() => void>();
    const stopWatchers = (): void => watchers.forEach((stop) => stop());

    offer(session, 'watchViewport', 'allowViewport', config.allowViewport, (listener: Listener) => {
      if (!isFunction(listener)) throw new RpcError(INVALID_PARAMS, '"watchViewport" takes a function.');
      const stopFollowing = followViewport(iframe, (viewport) => void markHandled(listener(viewport)));
      const stop = (): void => {
        watchers.delete(stop);
        stopFollowing();
      };
      watchers.add(stop);
      return stop;
    });
    session.events.on('disconnect', stopWatchers);
    return stopWatchers;
  };
};
