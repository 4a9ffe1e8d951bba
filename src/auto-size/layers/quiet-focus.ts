import { replaceMember } from '../../dom/override';
import { ancestry, floats, LAYERS, spansViewport } from './find';

/** Does what focusing does to the scrollers in `line`, and to no others. */
function scrollWithin(element: HTMLElement, line: HTMLElement[]): void {
  const scroller = line.find(
    (one) => one.scrollHeight > one.clientHeight && /auto|scroll/.test(getComputedStyle(one).overflowY),
  );
  if (!scroller) return;
  const [inner, outer] = [element.getBoundingClientRect(), scroller.getBoundingClientRect()];
  if (inner.top < outer.top || inner.bottom > outer.bottom)
    scroller.scrollTop += (inner.top + inner.bottom - outer.top - outer.bottom) / 2;
}

/**
 * A library focuses a layer as it opens, often before placing it. The browser would scroll the host to that spot, which
 * in a tall frame is far away. So focus scrolls no page until the layer `isKnown`, nor ever for a wrapper as
 * tall as the frame. Returns the undo.
 */
export function quietFocus(isKnown: (element: Element) => boolean): () => void {
  const { focus } = HTMLElement.prototype;

  return replaceMember(HTMLElement.prototype, 'focus', function (this: HTMLElement, options?: FocusOptions) {
    const line = ancestry(this);
    const isOpening = line.some((one) => one.matches(LAYERS)) && !line.some(isKnown);
    const isQuiet = line.some(floats) && (isOpening || spansViewport(this));
    if (!isQuiet || options?.preventScroll) return focus.call(this, options);
    focus.call(this, { ...options, preventScroll: true });
    scrollWithin(this, line);
  });
}
