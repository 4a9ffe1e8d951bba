import { RpcError } from '../base/errors';
import { isFunction, isObject, type AnyFunction } from '../base/kinds';
import { stopAll } from '../base/listen';
import { noop } from '../base/promises';
import { watchSize } from '../dom/observe';
import { createResizer, type Size } from '../frame/resize';
import { followViewport, scrollToPoint, type ScrollTarget, type Viewport } from '../frame/viewport';
import { INVALID_PARAMS, METHOD_NOT_FOUND } from '../jsonrpc/codes';
import type { Session } from '../jsonrpc/session';
import type { HostConfig } from '../rpc/config';

/** What every host of a frame offers its guest, unless it has methods of these names. */
export interface HostMethods {
  /** Sets the frame's inner size within the host's bounds. Gives the size applied. */
  resizeIframe(size: Size | number): Size;
  /** Scrolls the host so that a point in the frame is at the top. Needs `allowScroll`. */
  scrollHost(target: ScrollTarget): void;
  /** Reports the visible part of the frame, now and at each change. Gives a stopper. Needs `allowViewport`. */
  watchViewport(listener: (viewport: Viewport) => void): () => void;
}

export const WATCH_FRAME = 'rpc.watchFrame';
export const FRAME_RESIZED = 'rpc.frameResized';

/** Checks the options now, and returns the function that adds the methods to a session and gives their remover. */
export function createHostMethods(iframe: HTMLIFrameElement, config: HostConfig): (session: Session) => () => void {
  const resize = createResizer(isObject(config.resize) ? config.resize : {});

  return ({ registry, events, notify }) => {
    const watchers = new Set<() => void>();
    let stopSizeWatch: (() => void) | undefined;

    function offer(name: string, option: string, allowed: unknown, method: AnyFunction): void {
      const forbid = (): never => {
        throw new RpcError(METHOD_NOT_FOUND, `The host does not allow "${name}". See its option "${option}".`);
      };
      registry.defaults.set(name, allowed ? method : forbid);
    }

    offer('resizeIframe', 'resize', config.resize !== false, (request: unknown) => {
      const size = resize(iframe, request);
      events.emit('resize', { ...size });
      return size;
    });
    offer('scrollHost', 'allowScroll', config.allowScroll, (target: ScrollTarget) => scrollToPoint(iframe, target));
    offer(
      'watchViewport',
      'allowViewport',
      config.allowViewport,
      (listener: (viewport: Viewport) => Promise<unknown>) => {
        if (!isFunction(listener)) throw new RpcError(INVALID_PARAMS, '"watchViewport" takes a function.');
        const stop = followViewport(iframe, (viewport) => void listener(viewport).catch(noop));
        watchers.add(stop);
        return () => {
          watchers.delete(stop);
          stop();
        };
      },
    );
    // An off-screen guest gets no resize events, so one that sizes itself asks to be told.
    registry.defaults.set(WATCH_FRAME, () => {
      stopSizeWatch ??= watchSize([iframe], () => notify(FRAME_RESIZED));
    });

    function stopWatching(): void {
      stopAll([...watchers, stopSizeWatch ?? noop]);
      watchers.clear();
      stopSizeWatch = undefined;
    }

    events.on('disconnect', stopWatching);
    return stopWatching;
  };
}
