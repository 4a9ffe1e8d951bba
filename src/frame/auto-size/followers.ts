import { IGNORE_ATTRIBUTE } from './extent';

/** What is known about an element that is tall enough to be sized by the viewport. */
export interface Sighting {
  viewport: number;
  /** Its height and its min-height, less the viewport's. */
  offsets: number[];
  /** For each offset, whether it stayed the same while the viewport changed. */
  steady: boolean[];
  /** Exactly as tall as the viewport, and not yet seen at another size. */
  suspect: boolean;
}

export type Sightings = Map<Element, Sighting>;

// Page-sized boxes are near the root, so a bounded search finds them however large the page is.
const MOST_VISITED = 200;

const isZero = (pixels: number): boolean => Math.abs(pixels) < 0.5;

function sight(style: CSSStyleDeclaration, before: Sighting | undefined, undisturbed: boolean): Sighting {
  const viewport = innerHeight;
  const resized = before?.viewport !== viewport;
  const offsets = [style.height, style.minHeight].map((length) => parseFloat(length) - viewport);
  // An animated box can keep a steady distance from a frame that trails it, but never a distance of zero.
  const steady = offsets.map(
    (offset, index) =>
      isZero(offset - (before?.offsets[index] ?? NaN)) &&
      (!!before?.steady[index] || (resized && (undisturbed || isZero(offset)))),
  );
  return { viewport, offsets, steady, suspect: offsets.some(isZero) && (!before || (before.suspect && !resized)) };
}

/**
 * Finds the elements whose height follows the viewport's (`100vh`, `100%`, `calc(100vh - 60px)`). Computed
 * styles give only pixels and stylesheets may be unreadable, so this compares sightings across a resize.
 * `undisturbed` says that the content did not change in between. Also returns every element looked at.
 */
export function sightFollowers(previous: Sightings, undisturbed: boolean): [Sightings, Set<Element>] {
  const sightings: Sightings = new Map();
  const visited = new Set<Element>([document.body]);

  for (const element of visited) {
    const { height } = element.getBoundingClientRect();
    const isBody = element === document.body;
    // A wrapper can have no height of its own, around a positioned child or as `display: contents`.
    if (!isBody && height && height < innerHeight / 2 && !previous.has(element)) continue;
    const style = getComputedStyle(element);
    if (style.position === 'fixed' || style.display === 'none' || element.hasAttribute(IGNORE_ATTRIBUTE)) continue;
    if (!isBody) sightings.set(element, sight(style, previous.get(element), undisturbed));
    for (const parent of [element, element.shadowRoot]) {
      for (
        let child = parent?.firstElementChild;
        child && visited.size < MOST_VISITED;
        child = child.nextElementSibling
      )
        visited.add(child);
    }
  }
  return [sightings, visited];
}
