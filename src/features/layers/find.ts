/* Describes a layer: one that its markup names, or a floating box that has just appeared. */
import { hasColor } from '../../dom/css';
import { ancestorsOf, childrenOf, isRoot } from '../../dom/tree';
import { IGNORE_ATTRIBUTE } from '../size/content/extent';
import { isAnimating } from '../size/triggers';
import { boundsOf, fillsViewport, isTransparent, paintedParts, spansViewport } from './painted';

const DIALOGS = 'dialog[open],[role~=dialog],[role~=alertdialog]';
const LISTS = '[role~=menu],[role~=listbox]';
const LIVE_REGIONS = '[role~=alert],[role~=status],[aria-live]';
export const LAYERS = `${DIALOGS},${LISTS},[popover],[data-xdm-layer]`;

// Pixels between a notice and the viewport's edge, at most.
const WIDEST_EDGE_GAP = 40;

export interface Layer {
  /** What it was found by: an element with a role, or the box that appeared. */
  source: HTMLElement;
  element: HTMLElement;
  /** The nearest element, at or above it, that is out of the flow. */
  box: HTMLElement;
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

const positionOf = (element: Element): string => getComputedStyle(element).position;

/** Whether it is coming in or going out. */
export const isMoving = ({ chain }: Layer): boolean => chain.some((one) => isAnimating(one, { subtree: true }));

export const floats = (element: Element): boolean => /fixed|absolute/.test(positionOf(element));

function isVisible(element: HTMLElement, ancestors: HTMLElement[], { bottom, left, right }: DOMRect): boolean {
  // Until the frame has grown, a script may put a menu above the viewport. A script that puts one over 1,000 px above
  // is hiding it.
  const isPlacedByScript =
    bottom > -1000 && ancestors.some((one) => hasInlinePlace(one) || inlineBottom(one).endsWith('px'));
  // A closed drawer may be moved out of the viewport, and not hidden.
  const isAside = (left < 0 && right <= 0) || left >= innerWidth || (bottom < 0 && !isPlacedByScript);
  if (getComputedStyle(element).visibility !== 'visible' || (isAside && !ancestors.some((one) => isAnimating(one))))
    return false;
  return !ancestors.some((one) => isTransparent(one) || one.hasAttribute(IGNORE_ATTRIBUTE));
}

/** A role may be on an element with no size, around the fixed one that shows. */
function shownPart(element: HTMLElement): HTMLElement {
  if (element.offsetHeight || !element.getClientRects().length) return element;
  const children = childrenOf(element) as HTMLElement[];
  return children.reverse().find((child) => child.offsetHeight && positionOf(child) === 'fixed') ?? element;
}

export const inlineTop = ({ style }: HTMLElement): string => style.top || style.insetBlockStart;
export const inlineBottom = ({ style }: HTMLElement): string => style.bottom || style.insetBlockEnd;

export const hasInlinePlace = (box: HTMLElement): boolean =>
  /[1-9][\d.]*px/.test(inlineTop(box) + inlineBottom(box) + box.style.transform + box.style.translate);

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

function locate(
  source: HTMLElement,
  element: HTMLElement,
  bounds: DOMRect,
): Omit<Layer, 'isAnchored' | 'isNotice'> | undefined {
  const ancestors = ancestorsOf(element);
  const box = ancestors.find(floats);
  if (!box || !isVisible(element, ancestors, bounds)) return;
  const fixed = ancestors.find((one) => positionOf(one) === 'fixed');
  const chain = ancestors.slice(0, ancestors.indexOf(fixed ?? box) + 1);
  return { source, element, box, fixed, chain, isScripted: hasInlinePlace(box) };
}

function describeMarked(marked: HTMLElement): Layer | undefined {
  const element = shownPart(marked);
  const found = element.offsetHeight ? locate(marked, element, element.getBoundingClientRect()) : undefined;
  // A list in a side bar, or in an app that fills the page, does not float by itself.
  if (!found || (marked.matches(LISTS) && spansViewport(found.box))) return;
  return { ...found, isAnchored: !found.fixed || !belongsToScreen(marked, found.box), isNotice: false };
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
  const found = locate(float, element, bounds);
  if (!found) return;
  const isLive = float.closest(LIVE_REGIONS) || float.querySelector(LIVE_REGIONS);
  // Libraries set a notice's distance from the edge inline too.
  const isAtEdge = [bounds.top, innerHeight - bounds.bottom].some((gap) => gap >= 0 && gap <= WIDEST_EDGE_GAP);
  const isPlaced =
    !spansViewport(found.box) &&
    (isBeside(bounds) ? found.isScripted || !isLive : found.isScripted && !isLive && !isAtEdge);
  const isAnchored = !found.fixed || isPlaced;
  return { ...found, isUnmarked: true, isAnchored, isNotice: !isAnchored && !backdropOf(found) };
}

/** The layers that their markup names. */
export function findLayers(trees: (Document | ShadowRoot)[]): Layer[] {
  return trees.flatMap((tree) =>
    [...tree.querySelectorAll<HTMLElement>(LAYERS)].flatMap((one) => describeMarked(one) ?? []),
  );
}
