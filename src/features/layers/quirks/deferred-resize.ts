/*
 * On an ordinary page, opening a menu resizes nothing, so the menus of Radix and others close on `resize`. While one is
 * open, the window's listeners do not hear of a change of height alone. They hear once it has closed.
 */
import { later } from '../../../base/promises';
import { listen, stopAll } from '../../../base/signals';

export interface ResizeDeferrer {
  /** `onResize` is called first at each resize, and says whether a menu is open. */
  start(onResize: () => boolean): void;
  /** No menu is open any more. */
  release(): void;
  /** Until the next `start`. */
  pause(): void;
  stop(): void;
}

/** Floating UI repositions a menu on these events, and no library closes a menu for them. */
export function dispatchViewportEvents(): void {
  for (const type of ['resize', 'scroll']) visualViewport?.dispatchEvent(new Event(type));
}

/** Call it early. Chromium calls a window's listeners in the order of adding, whether or not they capture. */
export function deferResizeEvents(): ResizeDeferrer {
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

  const stops = [listen(window, 'resize', onWindowResize, true), release];
  return {
    start(onResize) {
      [isMenuOpen, width] = [onResize, innerWidth];
    },
    release,
    pause() {
      isMenuOpen = undefined;
      release();
    },
    stop: () => stopAll(stops),
  };
}
