/*
 * Finds the floating boxes that have just appeared, whatever showed them. It reads the page once, and then only around
 * each change. A box that comes with content that takes room, such as the header of a new screen, belongs to the page.
 */
import { floats, hasInlinePlace, isAnimating, isTransparent, LAYERS } from '../../dom/floating';
import { ancestorsOf, childrenOf, isRoot, parentOf } from '../../dom/tree';
import type { Changes } from '../size/triggers';
import { boundsOf, isOutOfViewport, paintedParts } from './painted';

// Milliseconds for which a box counts as new. Scripts often show one first, and place it later.
const NEW_FOR = 1000;
// Elements read in one measurement: of those that are new, and of those near a change.
const MOST_NEW = 20_000;
const MOST_NEARBY = 400;
// Pixels. Anything smaller is a dot or a caret.
const SMALLEST = 16;
const WITH_THE_PAGE = -Infinity;
// Node.DOCUMENT_POSITION_FOLLOWING, whose name no minifier can shorten.
const FOLLOWS = 4;

export interface Appearances {
  /** Outer boxes come before those inside them. */
  find(changes: Changes): HTMLElement[];
  belongsToPage(box: Element): boolean;
  /** It was not on show at the last measurement. */
  isUnseen(box: Element): boolean;
  /** It has stayed too long to be a menu or a notice. */
  markAsContent(box: Element): void;
  /** It has gone, and may appear again. */
  forget(box: Element): void;
}

type Visit = [element: HTMLElement, isNew: boolean, isInContent: boolean];

function isShown(element: HTMLElement, { position, visibility }: CSSStyleDeclaration): boolean {
  const { left, right, bottom } = element.getBoundingClientRect();
  if (right < 0 || left > innerWidth || bottom < -innerHeight - scrollY - 1000) return false;
  // A library's container for notices is there all along, and empty. Absolute boxes are too many to look into.
  if (position === 'fixed') {
    const parts = paintedParts(element);
    return parts.length > 0 && (hasInlinePlace(element) || isAnimating(element) || !isOutOfViewport(boundsOf(parts)));
  }
  return visibility === 'visible' && Math.min(element.offsetHeight, element.offsetWidth) >= SMALLEST;
}

/** `wasShown` is for a first reading that comes late, when some of what floats has appeared already. */
export function watchAppearances(wasShown?: (box: Element) => boolean): Appearances {
  const hidden = new WeakSet<Element>();
  const shownAt = new WeakMap<Element, number>();
  /** What floats or is hidden. Nothing else can appear by a change beside it. */
  const suspects = new Set<Element>();
  let hasReadPage = false;

  function suspectsIn(scopes: Set<Element | null>): Element[] {
    const isInside = (element: Element | null): boolean =>
      !!element && (scopes.has(element) || isInside(parentOf(element)));
    for (const element of suspects) if (!element.isConnected) suspects.delete(element);
    return scopes.size ? [...suspects].filter(isInside) : [];
  }

  function find({ added, changed, touched }: Changes): HTMLElement[] {
    const now = performance.now();
    const visited = new Set<Element>();
    const found = new Set<HTMLElement>();
    let isNewScreen = false;

    /** Returns whether it floats. */
    function noteFloat(element: HTMLElement, style: CSSStyleDeclaration, isInContent: boolean): boolean {
      if (!/fixed|absolute/.test(style.position) || isRoot(element)) return false;
      suspects.add(element);
      if (!isShown(element, style)) shownAt.delete(element);
      else if (!shownAt.has(element)) shownAt.set(element, isInContent ? WITH_THE_PAGE : now);
      if (now - (shownAt.get(element) ?? WITH_THE_PAGE) < NEW_FOR) found.add(element);
      return true;
    }

    function walk(queue: Visit[], isOfPage?: (box: Element) => boolean): void {
      let nearby = 0;
      for (const [element, isInNew, isInContent] of queue) {
        if (visited.has(element) || !(element instanceof HTMLElement) || !element.isConnected) continue;
        if (visited.size > MOST_NEW || (!isInNew && !hidden.has(element) && nearby++ > MOST_NEARBY)) continue;
        visited.add(element);
        const style = getComputedStyle(element);
        if (style.display === 'none' || isTransparent(element)) {
          hidden.add(element);
          suspects.add(element);
          continue;
        }
        const isNew = hidden.delete(element) || isInNew;
        if (isNew) shownAt.delete(element);
        const takesRoom =
          !noteFloat(element, style, isOfPage?.(element) ?? isInContent) &&
          isNew &&
          !isInContent &&
          element.offsetHeight > 0;
        isNewScreen ||=
          takesRoom && element.offsetHeight > document.body.offsetHeight / 2 && !ancestorsOf(element).some(floats);
        for (const child of childrenOf(element)) queue.push([child as HTMLElement, isNew, isInContent || takesRoom]);
      }
    }

    const near = (elements: (Element | null)[]): Visit[] =>
      elements.map((element) => [element as HTMLElement, false, false]);
    const above = (elements: (Element | null)[]): (Element | null)[] =>
      elements.map((element) => element && parentOf(element));

    const page: Visit[] = hasReadPage ? [] : [[document.body, true, true]];
    if (!wasShown) walk(page);
    walk([...added].map((element) => [element as HTMLElement, true, false]));
    if (wasShown) walk(page, wasShown);
    hasReadPage = true;
    const ancestors = new Set(above([...added, ...changed].slice(0, MOST_NEARBY)));
    for (const element of ancestors) {
      if (!element?.isConnected) continue;
      if (!visited.has(element)) noteFloat(element as HTMLElement, getComputedStyle(element), false);
      ancestors.add(parentOf(element));
    }
    walk(near([...changed, ...touched]));
    // Style sheets show a box by the state of its sibling, or by a hover on its parent.
    const siblings = [...changed].map((element) => element.nextElementSibling);
    walk(near(suspectsIn(new Set([...siblings, ...above([...touched]), ...above(above([...touched]))]))));

    for (const element of isNewScreen ? found : []) {
      const isMarked = element.matches(LAYERS) || element.querySelector(LAYERS);
      if (shownAt.get(element) === now && !isMarked) shownAt.set(element, WITH_THE_PAGE);
    }
    return [...found]
      .filter((element) => shownAt.get(element) !== WITH_THE_PAGE)
      .sort((one, other) => (one.compareDocumentPosition(other) & FOLLOWS ? -1 : 1));
  }

  return {
    find,
    belongsToPage: (box) => shownAt.get(box) === WITH_THE_PAGE,
    isUnseen: (box) => hidden.has(box) || !shownAt.has(box),
    markAsContent: (box) => void shownAt.set(box, WITH_THE_PAGE),
    forget: (box) => void shownAt.delete(box),
  };
}
