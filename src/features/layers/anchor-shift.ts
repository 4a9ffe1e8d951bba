import { restartable } from '../../base/signals';
import { inlineBottom, inlineTop } from '../../dom/floating';
import { overrideStyles, type Override } from '../../dom/layout';
import type { Layer } from './find';
import { MARGIN } from './measure-layer';
import type { LayerPosition } from './room-rules';

/** Keeps an anchored layer where its script put it, whatever we do to the viewport. */
export interface AnchorShift {
  /** `reportedHeight` is the viewport's height as scripts have been told it. */
  keepInPlace(layer: Layer, reportedHeight: number, opener?: Element): void;
  /** For a frame that has all the room it will get: moves in a layer that could not be scrolled to. */
  keepInFrame(layer: Layer, position: LayerPosition, opener?: Element): void;
  release(): void;
}

/** Moves a box down, on top of any `translate` of its own. */
export const shiftedBy = (box: Element, pixels: number): Override => [box, { translate: `0 ${pixels}px` }, 'add'];

function isPositionedByViewport({ offsetParent }: HTMLElement): boolean {
  return !offsetParent || (offsetParent === document.body && getComputedStyle(offsetParent).position === 'static');
}

/**
 * Some scripts measure the viewport with an element, and so know its true height. Their menu is then just above its
 * control.
 */
function isJustAbove(opener: Element | undefined, box: Element): boolean {
  return !!opener && Math.abs(opener.getBoundingClientRect().top - box.getBoundingClientRect().bottom) < MARGIN;
}

export function createAnchorShift(): AnchorShift {
  const shifting = restartable();
  let shifted = shifting();
  // The box's `bottom`, and the viewport that it was worked out for.
  let placed: { bottom: string; viewport: number } | undefined;

  function shift(box: Element, pixels: number): void {
    if (Math.abs(pixels) > 0.5) overrideStyles(shifted, shiftedBy(box, pixels));
  }

  return {
    keepInPlace({ box }, reportedHeight, opener) {
      shifted = shifting();
      const bottom = inlineBottom(box);
      if (!bottom.endsWith('px') || inlineTop(box).endsWith('px') || !isPositionedByViewport(box)) return;
      if (placed?.bottom !== bottom)
        placed = { bottom, viewport: isJustAbove(opener, box) ? innerHeight : reportedHeight };
      shift(box, placed.viewport - innerHeight);
    },
    keepInFrame({ box, fixed }, { top, bottom, viewport }, opener) {
      const highest = fixed ? 0 : -scrollY;
      // A menu that flipped out of the top, and did not flip back, goes below its control.
      const wanted = top < highest ? (opener?.getBoundingClientRect().bottom ?? highest) : top;
      // Only a page that scrolls for its own content can be scrolled to a menu.
      const isPageShort = document.body.offsetHeight < viewport && bottom - top <= viewport;
      const lowest = fixed || wanted !== top || isPageShort ? viewport - (bottom - top) : Infinity;
      shift(box, Math.max(highest, Math.min(wanted, lowest)) - top);
    },
    release: () => void (shifted = shifting()),
  };
}
