/*
 * Keeps the page still behind an overlay. Taking a scrollbar away moves fixed elements, a gutter in its place changes
 * `vw`, and a site can override either. So the lock works on the scrolling itself:
 *
 * 1. A wheel or a swipe on the dialog or the backdrop is cancelled, and hidden from scripts that scroll by themselves.
 * 2. One in the guest stops at the dialog's body, by `overscroll-behavior`.
 * 3. Behind a modal, whatever else moves the page is undone.
 *
 * Each function returns its undo.
 */
import { listen, stopAll } from '../../base/listen';
import { noop } from '../../base/promises';
import { overflowOwner } from '../../dom/overflow';
import { overrideStyle } from '../../dom/override';

export function cancelScrollingOn(elements: EventTarget[]): () => void {
  function cancel(event: Event): void {
    if (!event.composedPath().some((node) => elements.includes(node))) return;
    event.stopImmediatePropagation();
    const isZoom = (event as WheelEvent).ctrlKey || (event as TouchEvent).touches?.length > 1;
    if (!isZoom && event.cancelable) event.preventDefault();
  }

  const types = ['wheel', 'touchmove'];
  for (const type of types) addEventListener(type, cancel, { capture: true, passive: false });
  return () => types.forEach((type) => removeEventListener(type, cancel, true));
}

export function lockPage(): () => void {
  const root = document.documentElement;
  const layout = (): string => `${[root.scrollHeight, innerWidth, self.visualViewport?.height, location.href]}`;
  let [left, top, known] = [scrollX, scrollY, layout()];

  function holdStill(): void {
    // The browser scrolls too: to keep content in place as the page grows, and a field above a phone's keyboard.
    if (known !== layout() || (self.visualViewport?.scale ?? 1) > 1) [left, top, known] = [scrollX, scrollY, layout()];
    else if (scrollX !== left || scrollY !== top) scrollTo({ left, top, behavior: 'instant' });
  }

  const hasScrollbar = (self.visualViewport?.width ?? innerWidth) < innerWidth || root.clientHeight < innerHeight;
  const stops = [
    listen(document, 'scroll', holdStill),
    // Where no scrollbar takes room, this moves nothing, and spares the visitor the frame before a scroll is undone.
    hasScrollbar ? noop : overrideStyle(overflowOwner(), { overflow: 'hidden' }),
  ];
  return () => stopAll(stops);
}
