import { IGNORE_ATTRIBUTE } from '../../../dom/floating';
import type { Override } from '../../../dom/layout';

/** Takes a floating box out of what the page can scroll to, and changes no layout. */
export const OUT_OF_THE_WAY: Keyframe = { translate: '0 -1000000px' };

// The elements that stuck out at the last walk, and their ancestors. A menu stays open for many measurements.
const overflowing = /* @__PURE__ */ new WeakSet<Element>();

// Boxes that stuck out but do not count, such as a hidden tooltip. They add to `scrollHeight` all the same.
const hiddenBoxes = /* @__PURE__ */ new Set<Element>();

/** The lowest edge of what an element could clip, and of absolute boxes that escape it unless it is positioned. */
type Edges = [contained: number, escaping: number];

const hasVisibleChild = (element: Element): boolean =>
  [...element.querySelectorAll('*')].some((child) => getComputedStyle(child).visibility === 'visible');

function isHiddenBox(element: Element, { position, opacity, visibility }: CSSStyleDeclaration): boolean {
  if (position !== 'absolute') return false;
  return (
    opacity === '0' || element.hasAttribute(IGNORE_ATTRIBUTE) || (visibility !== 'visible' && !hasVisibleChild(element))
  );
}

/** Gives `undefined` if nothing in `element` that counts hangs below `floor`. */
function findEdges(element: Element, floor: number, onlyKnown: boolean): Edges | undefined {
  let contained = floor;
  let escaping = floor;
  for (const parent of [element, element.shadowRoot]) {
    for (let child = parent?.firstElementChild; child; child = child.nextElementSibling) {
      const edges = (!onlyKnown || overflowing.has(child)) && findEdges(child, floor, onlyKnown);
      if (!edges) continue;
      contained = Math.max(contained, edges[0]);
      escaping = Math.max(escaping, edges[1]);
    }
  }
  const box = element.getBoundingClientRect();
  // Only the few elements that stick out need their styles read.
  if (Math.max(box.bottom, contained, escaping) <= floor) return;
  const style = getComputedStyle(element);
  const { position, overflowY, visibility, opacity, transform, contain } = style;
  if (isHiddenBox(element, style)) hiddenBoxes.add(element);
  const isUnrendered = box.height && element.checkVisibility?.() === false;
  if (position === 'fixed' || opacity === '0' || isUnrendered || element.hasAttribute(IGNORE_ATTRIBUTE)) return;
  overflowing.add(element);

  if (position !== 'static' || transform !== 'none') [contained, escaping] = [Math.max(contained, escaping), floor];
  const clips = overflowY !== 'visible' || /paint|content|strict/.test(contain);
  // The body's overflow is the viewport's.
  if (clips && element !== document.body) contained = floor;
  if (visibility === 'visible' && box.height) contained = Math.max(contained, box.bottom);
  return position === 'absolute' ? [floor, contained] : [contained, escaping];
}

/**
 * The lowest edge of the content, between the end of the flow and the end of what can be scrolled to. An open menu
 * counts; fixed, invisible, clipped and ignored elements do not. Coordinates are the viewport's.
 */
export function lowestEdge(flowEnd: number, scrollEnd: number): number {
  let edge = flowEnd;
  // A walk of the whole page is the last resort, for when nothing cheaper explains how far it scrolls.
  for (const onlyKnown of [true, false]) {
    if (scrollEnd - edge >= 1) edge = Math.max(flowEnd, ...(findEdges(document.body, flowEnd, onlyKnown) ?? []));
  }
  return edge;
}

/** Styles that keep the known hidden boxes out of `scrollHeight`, so that no walk of the page is needed. */
export function excludeHiddenBoxes(): Override[] {
  for (const box of hiddenBoxes)
    if (!box.isConnected || !isHiddenBox(box, getComputedStyle(box))) hiddenBoxes.delete(box);
  return [...hiddenBoxes].map((box) => [box, OUT_OF_THE_WAY]);
}

/**
 * Browsers from before `zoom` was standard, WebKit among them, leave the root's out of every length that they report.
 */
export function unreportedZoom(): number {
  const root = document.documentElement;
  return root.currentCSSZoom ? 1 : parseFloat(getComputedStyle(root).zoom) || 1;
}
