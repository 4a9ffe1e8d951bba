import { IGNORE_ATTRIBUTE } from '../../../dom/floating';
import type { Override } from '../../../dom/layout';
import { isRoot } from '../../../dom/tree';
import { unreportedZoom } from './extent';
import { classify, type Classification } from './follower-rules';

/** The values that free a box from the viewport's height. Unlike `auto`, `max-content` works in quirks mode. */
const RELEASED = { height: 'max-content', minHeight: '0', maxHeight: 'none' } as const;
const LENGTHS = /* @__PURE__ */ Object.keys(RELEASED) as (keyof typeof RELEASED)[];

/** What is known about an element that may be sized by the viewport. */
export interface SizeSample {
  viewport: number;
  /** In pixels. This and `classifications` are in the order of `LENGTHS`. */
  lengths: number[];
  classifications: Classification[];
  seenResized: boolean;
}

export type SizeSamples = Map<Element, SizeSample>;

// Page-sized boxes are near the root, so a bounded search finds them however large the page is.
const MOST_VISITED = 200;

/** In a frame that was right from the start, no resize comes to show this. Firefox cannot say, and so measures more. */
const isAsTallAsContent = (element: Element, { position }: CSSStyleDeclaration): boolean =>
  /static|relative/.test(position) && `${element.computedStyleMap?.().get('height')}` === 'auto';

function sample(
  element: Element,
  style: CSSStyleDeclaration,
  before: SizeSample | undefined,
  onlyViewportChanged: boolean,
): SizeSample {
  const viewport = innerHeight;
  const growth = viewport - (before?.viewport ?? viewport);
  const zoom = element.currentCSSZoom ?? unreportedZoom();
  // Only on a root is a percentage known to be of the viewport.
  const percent = isRoot(element) ? viewport / 100 : NaN;
  const lengths = LENGTHS.map((name) => parseFloat(style[name]) * (style[name].endsWith('%') ? percent : zoom));
  const seenResized = !!(before?.seenResized || growth);

  const classifications = LENGTHS.map((name, index): Classification => {
    // Quirks mode stretches the roots to the viewport whenever the content is shorter.
    if (name === 'height' && isRoot(element) && document.compatMode === 'BackCompat') return 'follows';
    if (name === 'height' && !seenResized && isAsTallAsContent(element, style)) return 'independent';
    const length = lengths[index] as number;
    return classify({
      length,
      change: length - (before?.lengths[index] ?? NaN),
      viewport,
      growth,
      before: before?.classifications[index],
      isBound: name !== 'height',
      clipsContent: name === 'maxHeight' && length >= 0 && element.scrollHeight > element.clientHeight,
      isRoot: isRoot(element),
      seenResized,
      onlyViewportChanged,
    });
  });
  return { viewport, lengths, classifications, seenResized };
}

/** The styles that free each length with this classification from the viewport. */
export function releasing(samples: SizeSamples, classification: Classification): Override[] {
  return [...samples].flatMap(([element, { classifications }]): Override[] => {
    const names = LENGTHS.filter((_, index) => classifications[index] === classification);
    return names.length ? [[element, Object.fromEntries(names.map((name) => [name, RELEASED[name]]))]] : [];
  });
}

/**
 * Finds the elements whose height follows the viewport's (`100vh`, `100%`, `max-height: calc(100vh - 60px)`). Computed
 * styles give only pixels and stylesheets may be unreadable, so this compares samples across a resize.
 * `onlyViewportChanged` says that nothing else changed in between. Also returns every element looked at.
 */
export function findFollowers(
  previous: SizeSamples,
  onlyViewportChanged: boolean,
  layers: Element[],
): [SizeSamples, Set<Element>] {
  const samples: SizeSamples = new Map();
  const visited = new Set<Element>([document.documentElement]);

  for (const element of visited) {
    const { height } = element.getBoundingClientRect();
    // A wrapper can have no height of its own, around a positioned child or as `display: contents`.
    const isSmall = height && height < innerHeight / 2 && element.scrollHeight <= element.clientHeight;
    if (isSmall && !isRoot(element) && !previous.has(element)) continue;
    const style = getComputedStyle(element);
    const floats = (style.position === 'fixed' && !isRoot(element)) || layers.includes(element);
    if (floats || style.display === 'none' || element.hasAttribute(IGNORE_ATTRIBUTE)) continue;
    samples.set(element, sample(element, style, previous.get(element), onlyViewportChanged));
    for (const parent of [element, element.shadowRoot]) {
      for (
        let child = parent?.firstElementChild;
        child && visited.size < MOST_VISITED;
        child = child.nextElementSibling
      )
        visited.add(child);
    }
  }
  return [samples, visited];
}
