import { restartable } from '../../../base/signals';
import { overrideStyles, withStyles, type Override } from '../../../dom/layout';
import { isRoot } from '../../../dom/tree';
import type { Room } from '../room';
import { excludeHiddenBoxes, lowestEdge, OUT_OF_THE_WAY, unreportedZoom } from './extent';
import { createFeedbackBreaker } from './feedback';
import { findFollowers, releasing, type SizeSamples } from './followers';

const ADVICE =
  '[xdm] autoResize: content sized by the viewport (such as 100vh) cannot fit a frame sized by its content.';

const scroller = (): Element => document.scrollingElement ?? document.documentElement;

/** A scroll lock may fix the body, which takes the whole page out of the flow. */
function unfixBody(): Override[] {
  const { body } = document;
  return getComputedStyle(body).position === 'fixed' ? [[body, { position: 'relative', top: 0, bottom: 0 }]] : [];
}

function readHeight(viewport: number): number {
  const root = document.documentElement;
  const { top, bottom } = root.getBoundingClientRect();
  const { marginTop, marginBottom } = getComputedStyle(root);
  const edge = lowestEdge(bottom + parseFloat(marginBottom), scroller().scrollHeight - scrollY);
  const contentHeight = (edge - top + parseFloat(marginTop)) * unreportedZoom();
  const horizontalScrollbar = Math.max(0, viewport - scroller().clientHeight);
  // Layout works in 64ths of a pixel; anything smaller is rounding noise.
  return Math.max(0, Math.ceil(contentHeight + horizontalScrollbar - 0.01));
}

/** Whether the flow reaches as far as the page scrolls, so that nothing can hang below it. */
const fillsScrollArea = (): boolean =>
  scroller().scrollHeight - scrollY - document.documentElement.getBoundingClientRect().bottom <= 1;

/** The content's height while `overrides` apply. */
function heightWith(overrides: Override[]): number {
  const viewport = innerHeight;
  const all = [...overrides, ...unfixBody(), ...excludeHiddenBoxes()];
  // Any override lays the whole page out twice more. Most changes to a plain page need none.
  if (!all.length && fillsScrollArea()) return readHeight(viewport);
  // Moved below the viewport, the content sets how far the page scrolls, however short it is. And boxes that were
  // anchored to the viewport's bottom, where they would hold the frame open, are now anchored to the content.
  const lowered: Override = [document.documentElement, { position: 'relative', top: `${viewport}px` }];
  return withStyles([...all, lowered], () => readHeight(viewport));
}

/** A box that grows for a measurement loses its scroll position. Returns a function that restores it. */
function rememberScrolling(elements: Set<Element>): () => void {
  const scrolled = [...elements]
    .filter((element) => element.scrollTop)
    .map((element) => [element, element.scrollTop] as const);
  return () => {
    for (const [element, top] of scrolled) {
      if (element.scrollTop !== top) element.scrollTo({ top, behavior: 'instant' });
    }
  };
}

export interface Measurement {
  /** What the frame should be. */
  height: number;
  /** What the content needs. It differs from `height` after a feedback loop was cut. */
  needed: number;
  /** The height depends on whether some boxes follow the viewport, which only a resize can tell. */
  needsProbe: boolean;
  /** Some boxes may be sized by the viewport, which the next resize will show. */
  hasPossibleFollowers: boolean;
  /** The elements nearest the root, whose size is worth watching. */
  outerElements: Set<Element>;
}

export interface Measurer {
  /** `onlyViewportChanged` says that the content has not changed since the last measurement. */
  measure(onlyViewportChanged: boolean, room: Room): Measurement;
  /** Keeps the boxes that follow the viewport at their heights, until the next measurement. */
  freeze(): void;
}

export function createMeasurer(revision: () => number, signal: AbortSignal): Measurer {
  let samples: SizeSamples = new Map();
  const measuring = restartable(signal);
  /** Aborts at the next measurement. */
  let kept = measuring();
  let lastWidth = 0;
  let hasWarned = false;
  /** The last measurement, if it needed no override, and all that it depends on. */
  let plain: [state: string, Measurement] | undefined;

  function warn(cause?: Element): void {
    if (!hasWarned) console.warn(ADVICE, cause ?? '');
    hasWarned = true;
  }

  const breakFeedback = createFeedbackBreaker(warn);

  /** Followers keep their own styles between measurements, unless those hide content that the frame has room for. */
  function keepReleased(followers: Override[], needed: number, stretchedHeight: number): void {
    const inner = followers.filter(([element]) => !isRoot(element));
    const roots = followers.filter(([element]) => isRoot(element));
    const room = Math.max(needed, innerHeight);
    if (inner.length && stretchedHeight > room && heightWith(roots) > room) {
      overrideStyles(kept, ...inner);
      warn(inner[inner.length - 1]?.[0]);
    } else if (needed <= innerHeight) {
      for (const [element, { maxHeight }] of followers) if (maxHeight) overrideStyles(kept, [element, { maxHeight }]);
    }
  }

  return {
    measure(contentIsUnchanged, room) {
      const { height: flow } = document.documentElement.getBoundingClientRect();
      const { scrollHeight, clientHeight } = scroller();
      const state = `${[revision(), flow, scrollHeight, clientHeight, innerWidth, innerHeight, room.boxes.length, room.height]}`;
      if (plain?.[0] === state) return plain[1];
      const onlyViewportChanged = contentIsUnchanged && innerWidth === lastWidth;
      lastWidth = innerWidth;
      kept = measuring();
      let outerElements: Set<Element>;
      [samples, outerElements] = findFollowers(samples, onlyViewportChanged, room.boxes);
      const followers = releasing(samples, 'follows');
      const possibleFollowers = releasing(samples, 'may follow');
      const restoreScrolling = rememberScrolling(outerElements);
      const stretchedHeight = scroller().scrollHeight;

      const layers = room.passing.map((box): Override => [box, OUT_OF_THE_WAY]);
      const needed = heightWith([...followers, ...layers]);
      // `100vh` and a fixed length that happens to match look alike. One pixel less tells them apart.
      const needsProbe =
        possibleFollowers.length &&
        needed === innerHeight &&
        heightWith([...followers, ...possibleFollowers, ...layers]) !== needed;
      // Content must not stretch into the room of a layer, or the layer's anchor would move.
      if (room.height > needed) overrideStyles(kept, ...followers);
      else keepReleased(followers, needed, stretchedHeight);
      restoreScrolling();
      const height = breakFeedback(needed, onlyViewportChanged);
      const measurement = {
        height,
        needed: Math.max(needed, room.reach),
        needsProbe: !!needsProbe,
        hasPossibleFollowers: !!possibleFollowers.length,
        outerElements,
      };
      const isPlain = !(followers.length || possibleFollowers.length || room.boxes.length) && fillsScrollArea();
      plain = isPlain ? [state, measurement] : undefined;
      return measurement;
    },
    freeze() {
      const heights = releasing(samples, 'follows').map(([element]): Override => [
        element,
        { height: getComputedStyle(element).height, minHeight: 0 },
      ]);
      overrideStyles(kept, ...heights);
    },
  };
}
