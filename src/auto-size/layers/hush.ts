/*
 * On an ordinary page, opening a menu resizes nothing, and many menus close on `resize`. So while one is open, the
 * window's listeners do not hear of a change of height alone. They hear once it has closed.
 */
import { listen, stopAll } from '../../base/listen';
import { later } from '../../base/promises';

export interface Hush {
  /** No menu is open any more. */
  release(): void;
  stop(): void;
}

/** Libraries that keep a menu by its anchor listen here too, and none closes one for it. */
export function nudgePoppers(): void {
  for (const type of ['resize', 'scroll']) visualViewport?.dispatchEvent(new Event(type));
}

/** `onResize` is called first at each resize, and says whether a menu is open. */
export function hushResizes(onResize: () => boolean): Hush {
  let width = innerWidth;
  let isOwed = false;

  function onWindowResize(event: Event): void {
    if (!event.isTrusted) return;
    isOwed = onResize() && innerWidth === width;
    width = innerWidth;
    if (!isOwed) return;
    event.stopImmediatePropagation();
    nudgePoppers();
  }

  function release(): void {
    if (isOwed) later(() => dispatchEvent(new Event('resize')));
    isOwed = false;
  }

  const stops = [listen(window, 'resize', onWindowResize, true), release];
  return { release, stop: () => stopAll(stops) };
}
