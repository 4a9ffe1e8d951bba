import { IGNORE_ATTRIBUTE, unreportedZoom } from './extent';

/** What lets go of each length that can tie a box to the viewport. Unlike `auto`, `max-content` works in quirks mode. */
const RELEASED = { height: 'max-content', minHeight: '0', maxHeight: 'none' } as const;
const LENGTHS = /* @__PURE__ */ Object.keys(RELEASED) as (keyof typeof RELEASED)[];

/** What is known about an element that may be sized by the viewport. */
export interface Sighting {
  viewport: number;
  /** In pixels, in the order of `LENGTHS`. */
  lengths: number[];
  /** The styles that release those of its lengths that follow the viewport. */
  follows: Keyframe;
  /** The same for those that may, which only a resize can settle. */
  mayFollow: Keyframe;
  seenResized: boolean;
}

export type Sightings = Map<Element, Sighting>;

// Page-sized boxes are near the root, so a bounded search finds them however large the page is.
const MOST_VISITED = 200;

export const isRoot = (element: Element): boolean => element === document.documentElement || element === document.body;

function sight(
  element: Element,
  style: CSSStyleDeclaration,
  before: Sighting | undefined,
  undisturbed: boolean,
): Sighting {
  const viewport = innerHeight;
  const growth = viewport - (before?.viewport ?? viewport);
  const zoom = element.currentCSSZoom ?? unreportedZoom();
  // Only on a root is a percentage known to be of the viewport.
  const percent = isRoot(element) ? viewport / 100 : NaN;
  const lengths = LENGTHS.map((name) => parseFloat(style[name]) * (style[name].endsWith('%') ? percent : zoom));
  const sighting: Sighting = {
    viewport,
    lengths,
    follows: {},
    mayFollow: {},
    seenResized: !!(before?.seenResized || growth),
  };

  LENGTHS.forEach((name, index) => {
    const length = lengths[index] as number;
    const change = length - (before?.lengths[index] ?? NaN);
    const isStill = Math.abs(change) < 0.1;
    const fills = Math.abs(length - viewport) < 1;
    const followed = !!before?.follows[name];
    // Content sets a height too, so only a change of exactly the viewport's is telling. Nothing else sets a bound.
    const movedAlong = name === 'height' ? Math.abs(change - growth) < 1 && !isStill : change / growth > 0.1;
    // The probe of one pixel is asked only once, so its answer counts whatever else changed meanwhile.
    const answersProbe = growth === -1 && change > -2 && !!before?.mayFollow[name];
    // An animated box can keep pace with a frame that trails it, but it never fills that frame twice running.
    const follows = growth ? movedAlong && (followed || undisturbed || fills || answersProbe) : followed && isStill;
    // A root that fills the viewport at first sight all but surely follows it. If not, the first resize shows that.
    const presumed = isRoot(element) && !before && fills;
    const holdsBack = name === 'maxHeight' && element.scrollHeight > element.clientHeight && length >= 0;
    if (follows || presumed) sighting.follows[name] = RELEASED[name];
    else if (!sighting.seenResized && (fills || holdsBack)) sighting.mayFollow[name] = RELEASED[name];
  });
  // Quirks mode stretches the roots to the viewport whenever the content is shorter.
  if (isRoot(element) && document.compatMode === 'BackCompat') sighting.follows.height = RELEASED.height;
  return sighting;
}

/**
 * Finds the elements whose height follows the viewport's (`100vh`, `100%`, `max-height: calc(100vh - 60px)`). Computed
 * styles give only pixels and stylesheets may be unreadable, so this compares sightings across a resize.
 * `undisturbed` says that nothing else changed in between. Also returns every element looked at.
 */
export function sightFollowers(previous: Sightings, undisturbed: boolean): [Sightings, Set<Element>] {
  const sightings: Sightings = new Map();
  const visited = new Set<Element>([document.documentElement]);

  for (const element of visited) {
    const { height } = element.getBoundingClientRect();
    // A wrapper can have no height of its own, around a positioned child or as `display: contents`.
    const isSmall = height && height < innerHeight / 2 && element.scrollHeight <= element.clientHeight;
    if (isSmall && !isRoot(element) && !previous.has(element)) continue;
    const style = getComputedStyle(element);
    if (style.position === 'fixed' || style.display === 'none' || element.hasAttribute(IGNORE_ATTRIBUTE)) continue;
    sightings.set(element, sight(element, style, previous.get(element), undisturbed));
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
