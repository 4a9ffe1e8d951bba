/* Describes a layer: one that its markup names, or a floating box that has just appeared. */
import { hasColor, overflowOf } from '../../dom/css';
import {
  floats,
  hasInlinePlace,
  isAnimating,
  LISTS,
  locate,
  positionOf,
  spansViewport,
  type Floating,
} from '../../dom/floating';
import { ancestorsOf, isRoot } from '../../dom/tree';
import { boundsOf, fillsViewport, paintedParts } from './painted';

const LIVE_REGIONS = '[role~=alert],[role~=status],[aria-live]';

// Pixels between a notice and the viewport's edge, at most.
const WIDEST_EDGE_GAP = 40;

export interface Layer extends Floating {
  /** The nearest that is fixed, if any. */
  fixed: HTMLElement | undefined;
  /** From `element` up to `fixed`, or else to `box`. */
  chain: HTMLElement[];
  /** It belongs beside some control, as a menu does, and not at some place on the screen, as a dialog does. */
  isAnchored: boolean;
  /** A script gave it its place, in pixels. */
  isScripted: boolean;
  /** It belongs at some place on the screen, but is no dialog and has no backdrop. */
  isNotice: boolean;
  /** It was found by appearing, and not by its markup. */
  isUnmarked?: true;
}

/** Whether it is coming in or going out. */
export const isMoving = ({ chain }: Layer): boolean => chain.some((one) => isAnimating(one, { subtree: true }));

function isCentred(box: Element): boolean {
  const { top, bottom } = box.getBoundingClientRect();
  return Math.abs(top + bottom - innerHeight) < 2;
}

function belongsToScreen(marked: HTMLElement, box: HTMLElement): boolean {
  if (marked.matches(LISTS)) return false;
  if (marked.getAttribute('aria-modal') === 'true' || spansViewport(box)) return true;
  return marked.hasAttribute('popover') ? isCentred(box) : !hasInlinePlace(box);
}

/** The colour that dims the page behind an open dialog, if one does. */
export function backdropOf({ element, chain }: Pick<Layer, 'element' | 'chain'>): string | undefined {
  const native = chain.find((one) => one.localName === 'dialog' && one.matches(':modal'));
  const behind = (element.getRootNode() as Document).elementsFromPoint(
    innerWidth / 2,
    innerHeight - 1,
  ) as HTMLElement[];
  const wrappers = [...chain, ...behind].filter(
    (one) => !isRoot(one) && fillsViewport(one) && ancestorsOf(one).some(floats),
  );
  const styles = [native && getComputedStyle(native, '::backdrop'), ...wrappers.map((one) => getComputedStyle(one))];
  const color = styles.map((style) => style?.backgroundColor ?? '').find(hasColor);
  return color ?? (native || chain.some((one) => one.ariaModal === 'true') ? 'transparent' : undefined);
}

function describe(found: Floating): Omit<Layer, 'isAnchored' | 'isNotice'> {
  const ancestors = ancestorsOf(found.element);
  const fixed = ancestors.find((one) => positionOf(one) === 'fixed');
  const chain = ancestors.slice(0, ancestors.indexOf(fixed ?? found.box) + 1);
  return { ...found, fixed, chain, isScripted: hasInlinePlace(found.box) };
}

export function describeMarked(marked: Floating): Layer {
  const found = describe(marked);
  return { ...found, isAnchored: !found.fixed || !belongsToScreen(found.source, found.box), isNotice: false };
}

/** A floating box with no role. `isBeside` says whether a rectangle is by the control that opened it. */
export function describeFloat(float: HTMLElement, isBeside: (bounds: DOMRect) => boolean): Layer | undefined {
  const parts = float.isConnected && floats(float) ? paintedParts(float) : [];
  const [first] = parts;
  if (!first) return;
  const ancestorLists = parts.map(ancestorsOf);
  const element =
    ancestorsOf(first).find((one) => ancestorLists.every((ancestors) => ancestors.includes(one))) ?? float;
  const bounds = boundsOf(parts);
  const located = locate(float, element, bounds);
  if (!located) return;
  const found = describe(located);
  const isLive = float.closest(LIVE_REGIONS) || float.querySelector(LIVE_REGIONS);
  // Libraries set a notice's distance from the edge inline too.
  const isAtEdge = [bounds.top, innerHeight - bounds.bottom].some((gap) => gap >= 0 && gap <= WIDEST_EDGE_GAP);
  const isPlaced =
    !spansViewport(found.box) &&
    (isBeside(bounds) ? found.isScripted || !isLive : found.isScripted && !isLive && !isAtEdge);
  const isAnchored = !found.fixed || isPlaced;
  return { ...found, isUnmarked: true, isAnchored, isNotice: !isAnchored && !backdropOf(found) };
}

/** A box that the frame does not size, such as a map, cuts it off however tall the frame is. */
export function isClipped({ box, fixed }: Layer): boolean {
  const holders = fixed || !box.offsetParent ? [] : ancestorsOf(box.offsetParent as HTMLElement);
  return holders.some((one) => overflowOf(one) !== 'visible' && !spansViewport(one));
}
