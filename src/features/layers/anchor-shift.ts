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

/** Of `shifts`, the one that brings the box nearest to the place above or below its control, if any brings it near. */
function shiftBeside(control: Element, box: Element, isAbove: boolean, shifts: number[]): number | undefined {
  const [from, to] = [box.getBoundingClientRect(), control.getBoundingClientRect()];
  const gap = (shift: number): number => Math.abs(shift + (isAbove ? from.bottom - to.top : from.top - to.bottom));
  return shifts.filter((shift) => gap(shift) < MARGIN).sort((one, other) => gap(one) - gap(other))[0];
}

export function createAnchorShift(): AnchorShift {
  const shifting = restartable();
  let shifted = shifting();
  let total = 0;
  const totals = new Set([total]);
  // Where its script last put the box, and the shift that this needed in the viewport of the time.
  let placed: { place: string; shift: number; viewport: number } | undefined;

  function shift(box: Element, pixels: number): void {
    if (Math.abs(pixels) <= 0.5) return;
    overrideStyles(shifted, shiftedBy(box, pixels));
    totals.add((total += pixels));
  }

  function release(): void {
    [shifted, total] = [shifting(), 0];
  }

  return {
    keepInPlace({ box }, reportedHeight, opener) {
      release();
      const [top, bottom] = [inlineTop(box), inlineBottom(box)];
      const isHeldByBottom = bottom.endsWith('px') && !top.endsWith('px') && isPositionedByViewport(box);
      const place = isHeldByBottom ? `bottom ${bottom}` : top;
      if (placed?.place !== place) {
        // Most scripts go by the viewport that they were told of. Some find the true one with an element. Ant Design
        // measures the box itself, and so allows for a shift that it had then. Only the control tells which it was.
        const usual = isHeldByBottom ? reportedHeight - innerHeight : 0;
        const needed = opener && shiftBeside(opener, box, isHeldByBottom, [usual, ...totals]);
        placed = { place, shift: needed ?? usual, viewport: innerHeight };
      }
      shift(box, placed.shift + (isHeldByBottom ? placed.viewport - innerHeight : 0));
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
    release,
  };
}
