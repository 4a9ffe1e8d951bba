import { RpcError } from '../../base/errors';
import { isFunction } from '../../base/values';
import { markHandled } from '../../base/promises';
import { followViewport, type Viewport } from '../../features/scroll/viewport';
import { INVALID_PARAMS } from '../../jsonrpc/codes';
import type { Part } from '../../connection/feature';
import { offer } from './offer';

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
