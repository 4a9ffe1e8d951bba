/* Which layers are open, told by roles and geometry alone. */
import { childrenOf, parentOf } from '../../dom/flat-tree';
import { IGNORE_ATTRIBUTE } from '../content/extent';
import { isRoot } from '../content/followers';
import { isAnimating } from '../triggers';

const DIALOGS = 'dialog[open],[role~=dialog],[role~=alertdialog]';
const LISTS = '[role~=menu],[role~=listbox]';
export const LAYERS = `${DIALOGS},${LISTS},[popover],[data-xdm-layer]`;

export interface Layer {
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
}

const positionOf = (element: Element): string => getComputedStyle(element).position;

/** Whether it is coming in or going out. */
export const isMoving = ({ chain }: Layer): boolean => chain.some((one) => isAnimating(one, { subtree: true }));

export const floats = (element: Element): boolean => ['fixed', 'absolute'].includes(positionOf(element));

export function spansViewport(element: HTMLElement): boolean {
  return element.offsetHeight >= innerHeight - 1 && Math.abs(element.getBoundingClientRect().top) < 1;
}

/** The element and those above it, short of the body. */
export function ancestry(element: HTMLElement): HTMLElement[] {
  const line: HTMLElement[] = [];
  for (let at: Element | null = element; at && !isRoot(at); at = parentOf(at)) line.push(at as HTMLElement);
  return line;
}

/** One that is fading in is open already. */
const isTransparent = (element: Element): boolean => getComputedStyle(element).opacity === '0' && !isAnimating(element);

function isVisible(element: HTMLElement, line: HTMLElement[]): boolean {
  const { bottom, left, right } = element.getBoundingClientRect();
  // A closed drawer may only be pushed aside.
  const isAside = (left < 0 && right <= 0) || left >= innerWidth || bottom < 0;
  if (getComputedStyle(element).visibility !== 'visible' || (isAside && !line.some((one) => isAnimating(one))))
    return false;
  return !line.some((one) => isTransparent(one) || one.hasAttribute(IGNORE_ATTRIBUTE));
}

/** A role may be on an element with no size, around the fixed one that shows. */
function shownPart(element: HTMLElement): HTMLElement {
  if (element.offsetHeight || !element.getClientRects().length) return element;
  const children = childrenOf(element) as HTMLElement[];
  return children.reverse().find((child) => child.offsetHeight && positionOf(child) === 'fixed') ?? element;
}

export const inlineTop = ({ style }: HTMLElement): string => style.top || style.insetBlockStart;
export const inlineBottom = ({ style }: HTMLElement): string => style.bottom || style.insetBlockEnd;

const hasInlinePlace = (box: HTMLElement): boolean =>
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

function describe(marked: HTMLElement): Layer | undefined {
  const element = shownPart(marked);
  if (!element.offsetHeight) return;
  const line = ancestry(element);
  const box = line.find(floats);
  // A list in a side bar, or in an app that fills the page, does not float by itself.
  if (!box || (marked.matches(LISTS) && spansViewport(box)) || !isVisible(element, line)) return;
  const fixed = line.find((one) => positionOf(one) === 'fixed');
  return {
    element,
    box,
    fixed,
    chain: line.slice(0, line.indexOf(fixed ?? box) + 1),
    isAnchored: !fixed || !belongsToScreen(marked, box),
    isScripted: hasInlinePlace(box),
  };
}

export function findLayers(trees: (Document | ShadowRoot)[]): Layer[] {
  return trees.flatMap((tree) => [...tree.querySelectorAll<HTMLElement>(LAYERS)].flatMap((one) => describe(one) ?? []));
}
