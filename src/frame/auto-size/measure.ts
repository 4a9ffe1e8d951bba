import { overrideStyle } from '../override';
import { lowestEdge } from './extent';
import { sightFollowers, type Sightings } from './followers';

// Unlike `auto`, this is not stretched to the viewport in quirks mode.
const NATURAL_HEIGHT: Keyframe = { height: 'max-content', minHeight: 0, maxHeight: 'none' };
// Growing at every resize, with no other cause, this many times in a row is a feedback loop.
const RUNAWAY_ROUNDS = 3;
const ADVICE =
  '[xdm] autoResize: content sized by the viewport (such as 100vh) cannot fit a frame sized by its content.';

const scroller = (): Element => document.scrollingElement ?? document.documentElement;

/** The content's height once `followers`, the root and the body are no longer stretched to the viewport. */
function naturalHeight(followers: Element[]): number {
  const root = document.documentElement;
  const viewport = innerHeight;
  const restoreHeights = overrideStyle([root, document.body, ...followers], NATURAL_HEIGHT);
  // Moved below the viewport, the content sets how far the page scrolls, however short it is. And boxes that were
  // anchored to the viewport's bottom, where they would hold the frame open, are now anchored to the content.
  const restorePosition = overrideStyle([root], { position: 'relative', top: `${viewport}px` });

  const flowEnd = root.getBoundingClientRect().bottom + parseFloat(getComputedStyle(root).marginBottom);
  const edge = lowestEdge(flowEnd, scroller().scrollHeight - scrollY);
  const horizontalScrollbar = Math.max(0, viewport - scroller().clientHeight);
  // Layout works in 64ths of a pixel; anything smaller is rounding noise.
  const height = Math.max(0, Math.ceil(edge + scrollY - viewport + horizontalScrollbar - 0.01));

  restorePosition();
  restoreHeights();
  return height;
}

/** A box that is let grow for a measurement forgets how far it was scrolled. Returns what reminds it. */
function rememberScrolling(elements: Element[]): () => void {
  const scrolled = elements
    .filter((element) => element.scrollTop)
    .map((element) => [element, element.scrollTop] as const);
  return () => {
    for (const [element, top] of scrolled)
      if (element.scrollTop !== top) element.scrollTo({ top, behavior: 'instant' });
  };
}

export interface Measurement {
  /** What the frame should be. */
  height: number;
  /** What the content needs. More than `height` after a feedback loop was cut. */
  needed: number;
  /** The elements nearest the root, whose size is worth watching. */
  landmarks: Set<Element>;
}

export interface Measurer {
  /** `undisturbed` says that nothing but the viewport changed since the last measurement. */
  measure(undisturbed: boolean): Measurement;
  /** Gives the page its own styles back. */
  restore(): void;
}

export function createMeasurer(): Measurer {
  let sightings: Sightings = new Map();
  let undoLasting: (() => void) | undefined;
  let hasWarned = false;
  let last = { viewport: 0, needed: 0 };
  let rounds = 0;
  let surplus = 0;

  function warn(culprit?: Element): void {
    if (!hasWarned) console.warn(ADVICE, culprit ?? '');
    hasWarned = true;
  }

  /** The last resort, for loops that no element can be blamed for: stop chasing the part that always overflows. */
  function cutFeedback(needed: number, undisturbed: boolean): number {
    const growth = innerHeight - last.viewport;
    if (growth > 0)
      rounds = undisturbed && needed > innerHeight && needed - last.needed > growth * 0.9 ? rounds + 1 : 0;
    if (needed <= innerHeight) surplus = 0;
    else if (growth && (surplus || rounds >= RUNAWAY_ROUNDS)) {
      surplus = needed - innerHeight;
      warn();
    }
    last = { viewport: innerHeight, needed };
    return needed - surplus;
  }

  return {
    measure(undisturbed) {
      undoLasting?.();
      let landmarks: Set<Element>;
      [sightings, landmarks] = sightFollowers(sightings, undisturbed);
      const followers: Element[] = [];
      const suspects: Element[] = [];
      sightings.forEach(({ steady, suspect }, element) => {
        if (steady.includes(true)) followers.push(element);
        else if (suspect) suspects.push(element);
      });

      const restoreScrolling = rememberScrolling([document.documentElement, ...landmarks]);
      const stretchedHeight = scroller().scrollHeight;
      const needed = naturalHeight(followers);
      const room = Math.max(needed, innerHeight);
      // Left stretched, they would push the rest out of the frame for good.
      if (followers.length && stretchedHeight > room && naturalHeight([]) > room) {
        undoLasting = overrideStyle(followers, NATURAL_HEIGHT);
        warn(followers[followers.length - 1]);
      }
      // `100vh` and a fixed height that happens to match look alike. One pixel less tells them apart.
      const needsProbe =
        suspects.length && needed === innerHeight && naturalHeight([...followers, ...suspects]) !== needed;
      restoreScrolling();
      const height = cutFeedback(needed, undisturbed);
      return { height: needsProbe ? Math.max(0, height - 1) : height, needed, landmarks };
    },
    restore: () => undoLasting?.(),
  };
}
