import { stopAll } from '../../base/listen';
import { overrideStyle } from '../../dom/override';
import { lowestEdge, lowestInTopLayer, unreportedZoom } from './extent';
import { createFeedbackBreaker } from './feedback';
import { isRoot, releasing, sightFollowers, type Override, type Sightings } from './followers';

const ADVICE =
  '[xdm] autoResize: content sized by the viewport (such as 100vh) cannot fit a frame sized by its content.';

const scroller = (): Element => document.scrollingElement ?? document.documentElement;
const applyAll = (overrides: Override[]): (() => void)[] =>
  overrides.map(([element, style]) => overrideStyle(element, style));

/** The content's height while `overrides` apply. `topLayerEdge` is measured without them. */
function heightWith(overrides: Override[], topLayerEdge: number): number {
  const root = document.documentElement;
  const viewport = innerHeight;
  // Moved below the viewport, the content sets how far the page scrolls, however short it is. And boxes that were
  // anchored to the viewport's bottom, where they would hold the frame open, are now anchored to the content.
  const undo = applyAll([...overrides, [root, { position: 'relative', top: `${viewport}px` }]]);

  const { top, bottom } = root.getBoundingClientRect();
  const { marginTop, marginBottom } = getComputedStyle(root);
  const edge = lowestEdge(bottom + parseFloat(marginBottom), scroller().scrollHeight - scrollY);
  const contentHeight = Math.max(edge - top + parseFloat(marginTop), topLayerEdge) * unreportedZoom();
  const horizontalScrollbar = Math.max(0, viewport - scroller().clientHeight);

  stopAll(undo);
  // Layout works in 64ths of a pixel; anything smaller is rounding noise.
  return Math.max(0, Math.ceil(contentHeight + horizontalScrollbar - 0.01));
}

/** A box that is let grow for a measurement forgets how far it was scrolled. Returns what reminds it. */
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
  /** `height` is a pixel short, to see which boxes follow. */
  isProbe: boolean;
  /** Some boxes may be sized by the viewport, which the next resize will show. */
  hasSuspects: boolean;
  /** The elements nearest the root, whose size is worth watching. */
  landmarks: Set<Element>;
}

export interface Measurer {
  /** `undisturbed` says that the content has not changed since the last measurement. */
  measure(undisturbed: boolean): Measurement;
  /** Gives the page its own styles back. */
  restore(): void;
}

export function createMeasurer(): Measurer {
  let sightings: Sightings = new Map();
  let lasting: (() => void)[] = [];
  let lastWidth = 0;
  let hasWarned = false;

  function warn(culprit?: Element): void {
    if (!hasWarned) console.warn(ADVICE, culprit ?? '');
    hasWarned = true;
  }

  const breakFeedback = createFeedbackBreaker(warn);

  /** Followers keep their own styles between measurements, unless those hide content that the frame has room for. */
  function keepReleased(followers: Override[], needed: number, stretchedHeight: number, topLayerEdge: number): void {
    const inner = followers.filter(([element]) => !isRoot(element));
    const roots = followers.filter(([element]) => isRoot(element));
    const room = Math.max(needed, innerHeight);
    if (inner.length && stretchedHeight > room && heightWith(roots, topLayerEdge) > room) {
      lasting = applyAll(inner);
      warn(inner[inner.length - 1]?.[0]);
    } else if (needed <= innerHeight) {
      lasting = applyAll(
        followers.filter(([, { maxHeight }]) => maxHeight).map(([element, { maxHeight }]) => [element, { maxHeight }]),
      );
    }
  }

  return {
    measure(contentIsUnchanged) {
      const undisturbed = contentIsUnchanged && innerWidth === lastWidth;
      lastWidth = innerWidth;
      stopAll(lasting);
      let landmarks: Set<Element>;
      [sightings, landmarks] = sightFollowers(sightings, undisturbed);
      const followers = releasing(sightings, 'follows');
      const suspects = releasing(sightings, 'may follow');
      const restoreScrolling = rememberScrolling(landmarks);
      const stretchedHeight = scroller().scrollHeight;
      const topLayerEdge = lowestInTopLayer() + scrollY;

      const needed = heightWith(followers, topLayerEdge);
      // `100vh` and a fixed length that happens to match look alike. One pixel less tells them apart.
      const needsProbe =
        suspects.length && needed === innerHeight && heightWith([...followers, ...suspects], topLayerEdge) !== needed;
      keepReleased(followers, needed, stretchedHeight, topLayerEdge);
      restoreScrolling();
      const height = breakFeedback(needed, undisturbed);
      return {
        height: needsProbe ? Math.max(0, height - 1) : height,
        needed,
        isProbe: !!needsProbe,
        hasSuspects: !!suspects.length,
        landmarks,
      };
    },
    restore: () => stopAll(lasting),
  };
}
