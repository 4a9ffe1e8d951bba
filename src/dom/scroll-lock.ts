/*
 * Keeps the page still behind an overlay. Taking a scrollbar away moves fixed elements, a gutter in its place changes
 * `vw`, and a site can override either. So the lock works on the scrolling itself:
 *
 * 1. A wheel or a swipe on the dialog or the backdrop is cancelled, and hidden from scripts that scroll by themselves.
 * 2. One in the guest stops at the dialog's body, by `overscroll-behavior`.
 * 3. Behind a modal, whatever else moves the page is undone.
 */
import { listen } from '../base/signals';
import { overflowOwner } from './css';
import { overrideStyles } from './layout';

export function cancelScrollingOn(elements: EventTarget[], signal: AbortSignal): void {
  function cancel(event: Event): void {
    if (!event.composedPath().some((node) => elements.includes(node))) return;
    event.stopImmediatePropagation();
    const isZoom = (event as WheelEvent).ctrlKey || (event as TouchEvent).touches?.length > 1;
    if (!isZoom && event.cancelable) event.preventDefault();
  }

  for (const type of ['wheel', 'touchmove']) listen(window, type, cancel, signal, { capture: true, passive: false });
}

function holdStill(scroller: Element, signal: AbortSignal): void {
  const layout = (): string => `${[scroller.scrollHeight, innerWidth, visualViewport?.height, location.href]}`;
  const read = (): [number, number, string] => [scroller.scrollLeft, scroller.scrollTop, layout()];
  let [left, top, known] = read();

  function onScroll(): void {
    // The browser scrolls too: to keep content in place as the page grows, and a field above a phone's keyboard.
    if (known !== layout() || (visualViewport?.scale ?? 1) > 1) [left, top, known] = read();
    else scroller.scrollTo({ left, top, behavior: 'instant' });
  }

  listen(scroller === document.scrollingElement ? document : scroller, 'scroll', onScroll, signal);
}

/** Call it before the page is covered. An app may scroll in an element, which is then in the middle of the screen. */
export function lockPage(signal: AbortSignal): void {
  const root = document.documentElement;
  const scrollers = [document.scrollingElement ?? root, ...document.elementsFromPoint(innerWidth / 2, innerHeight / 2)];
  const hasScrollbar = (visualViewport?.width ?? innerWidth) < innerWidth || root.clientHeight < innerHeight;
  for (const scroller of new Set(scrollers)) holdStill(scroller, signal);
  // Where no scrollbar takes room, this moves nothing, and spares the visitor the frame before a scroll is undone.
  if (!hasScrollbar) overrideStyles(signal, [overflowOwner(), { overflow: 'hidden' }]);
}
