/* Boxes that float above a page, and the dialogs and menus among them that say so in their markup. */
import { ancestorsOf, childrenOf } from './tree';

export const IGNORE_ATTRIBUTE = 'data-xdm-ignore';
export const LISTS = '[role~=menu],[role~=listbox]';
export const LAYERS = `dialog[open],[role~=dialog],[role~=alertdialog],${LISTS},[popover],[data-xdm-layer]`;
/** Controls that say that they open one. */
export const OPENERS = '[aria-haspopup]:not([aria-haspopup=false]),[role=combobox],[aria-autocomplete=list]';

export interface Floating {
  /** What it was found by: an element with a role, or the box that appeared. */
  source: HTMLElement;
  element: HTMLElement;
  /** The nearest element, at or above it, that is out of the flow. */
  box: HTMLElement;
}

export const positionOf = (element: Element): string => getComputedStyle(element).position;

export const floats = (element: Element): boolean => /fixed|absolute/.test(positionOf(element));

/** Whether an animation that will end is running there. An endless spinner must not keep us measuring. */
export function isAnimating(scope: Document | Element, options?: GetAnimationsOptions): boolean {
  return scope
    .getAnimations(options)
    .some(
      (animation) =>
        animation.playState === 'running' && Number.isFinite(animation.effect?.getComputedTiming().endTime),
    );
}

/** An element that is fading in counts as shown. */
export const isTransparent = (element: Element): boolean =>
  getComputedStyle(element).opacity === '0' && !isAnimating(element);

export function spansViewport(element: HTMLElement): boolean {
  // GLightbox starts its backdrop a pixel above the viewport.
  return element.offsetHeight >= innerHeight - 1 && Math.abs(element.getBoundingClientRect().top) < 2;
}

export const inlineTop = ({ style }: HTMLElement): string => style.top || style.insetBlockStart;
export const inlineBottom = ({ style }: HTMLElement): string => style.bottom || style.insetBlockEnd;

export const hasInlinePlace = (box: HTMLElement): boolean =>
  /[1-9][\d.]*px/.test(inlineTop(box) + inlineBottom(box) + box.style.transform + box.style.translate);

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

/** Gives nothing unless `element`, which takes up `bounds`, floats and can be seen. */
export function locate(source: HTMLElement, element: HTMLElement, bounds: DOMRect): Floating | undefined {
  const ancestors = ancestorsOf(element);
  const box = ancestors.find(floats);
  if (box && isVisible(element, ancestors, bounds)) return { source, element, box };
}

function locateMarked(marked: HTMLElement): Floating | [] {
  const element = shownPart(marked);
  const found = element.offsetHeight && locate(marked, element, element.getBoundingClientRect());
  // A list in a side bar, or in an app that fills the page, does not float by itself.
  return !found || (marked.matches(LISTS) && spansViewport(found.box)) ? [] : found;
}

/** The open layers that their markup names. */
export const findMarked = (trees: ParentNode[]): Floating[] =>
  trees.flatMap((tree) => [...tree.querySelectorAll<HTMLElement>(LAYERS)].flatMap(locateMarked));

/** A guest cannot ask for its host's viewport. A browser's bars take about a tenth of the window. */
export const screenHeight = (): number => Math.min(screen.availHeight, outerHeight || Infinity) * 0.9;
