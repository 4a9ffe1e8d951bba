import { replaceMember } from '../../../base/signals';
import { floats, LAYERS, spansViewport } from '../../../dom/floating';
import { ancestorsOf } from '../../../dom/tree';

/** How far to scroll so that a stretch is in the middle of another, or 0 if it is inside already. */
const distance = (start: number, end: number, from: number, to: number): number =>
  start < from || end > to ? (start + end - from - to) / 2 : 0;

/** Does what focusing does to the scrollers in `ancestors`, and to no others. */
function scrollWithin(element: HTMLElement, ancestors: HTMLElement[]): void {
  for (const scroller of ancestors.slice(1)) {
    if (!/auto|scroll|hidden/.test(getComputedStyle(scroller).overflow)) continue;
    const [inner, outer] = [element.getBoundingClientRect(), scroller.getBoundingClientRect()];
    const isTooTall = inner.height > outer.height;
    scroller.scrollBy(
      distance(inner.left, inner.right, outer.left, outer.right),
      isTooTall ? 0 : distance(inner.top, inner.bottom, outer.top, outer.bottom),
    );
  }
}

/**
 * A library focuses a layer as it opens, often before placing it. The browser would scroll the host to that spot, which
 * in a tall frame is far away. So focus scrolls no page until the layer `isKnown`, nor ever for a wrapper as
 * tall as the frame.
 */
export function preventFocusScroll(
  isKnown: (element: Element) => boolean,
  isNew: (box: Element) => boolean,
  signal: AbortSignal,
): void {
  const { focus } = HTMLElement.prototype;

  function focusQuietly(this: HTMLElement, options?: FocusOptions): void {
    const ancestors = ancestorsOf(this);
    const isOpening =
      ancestors.some((one) => one.matches(LAYERS) || (floats(one) && isNew(one))) && !ancestors.some(isKnown);
    const mustNotScroll = ancestors.some(floats) && (isOpening || spansViewport(this));
    if (!mustNotScroll || options?.preventScroll) return focus.call(this, options);
    focus.call(this, { ...options, preventScroll: true });
    scrollWithin(this, ancestors.slice(0, ancestors.map(floats).lastIndexOf(true) + 1));
  }

  replaceMember(HTMLElement.prototype, 'focus', focusQuietly, signal);
}
