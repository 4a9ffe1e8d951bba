/*
 * On an ordinary page, opening a menu resizes nothing, so the menus of Radix and others close on `resize`. While one is
 * open, the window's listeners do not hear of a change of height alone. They hear once it has closed.
 */
import { later } from '../../../base/promises';
import { listen, onAbort } from '../../../base/signals';

export interface ResizeDeferrer {
  /** `onResize` is called first at each resize, and says whether a menu is open. */
  start(onResize: () => boolean, signal: AbortSignal): void;
  /** No menu is open any more. */
  release(): void;
}

/** Floating UI repositions a menu on these events, and no library closes a menu for them. */
export function dispatchViewportEvents(): void {
  for (const type of ['resize', 'scroll']) visualViewport?.dispatchEvent(new Event(type));
}

/** Call it early. Chromium calls a window's listeners in the order of adding, whether or not they capture. */
export function deferResizeEvents(signal: AbortSignal): ResizeDeferrer {
  let width = 0;
  let isDeferred = false;
  let isMenuOpen: (() => boolean) | undefined;

  function onWindowResize(event: Event): void {
    if (!event.isTrusted || !isMenuOpen) return;
    isDeferred = isMenuOpen() && innerWidth === width;
    width = innerWidth;
    if (!isDeferred) return;
    event.stopImmediatePropagation();
    dispatchViewportEvents();
  }

  function release(): void {
    if (isDeferred) later(() => dispatchEvent(new Event('resize')));
    isDeferred = false;
  }

  listen(window, 'resize', onWindowResize, signal, true);
  return {
    start(onResize, started) {
      [isMenuOpen, width] = [onResize, innerWidth];
      onAbort(started, () => {
        isMenuOpen = undefined;
        release();
      });
    },
    release,
  };
}
