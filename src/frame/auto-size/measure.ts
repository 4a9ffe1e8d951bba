import { overrideStyle } from '../override';
import { lowestEdge } from './extent';
import { sightFollowers, type Sightings } from './followers';

// Unlike `auto`, this is not stretched to the viewport in quirks mode.
const NATURAL_HEIGHT: Keyframe = { height: 'max-content', minHeight: 0, maxHeight: 'none' };
// Growing at every resize, with no other cause, this many times in a row is a feedback loop.
const RUNAWAY_ROUNDS = 3;
const ADVICE =
  '[xdm] autoResize: content sized by the viewport (such as 100vh) cannot fit a frame sized by its content.';

/** The content's height once `followers`, the root and the body are no longer stretched to the viewport. */
function naturalHeight(followers: Element[]): number {
  const root = document.documentElement;
  const elements = [root, document.body, ...followers];
  const scrollTops = elements.map((element) => element.scrollTop);
  const restoreHeights = overrideStyle(elements, NATURAL_HEIGHT);

  const flowEdge = (): number => root.getBoundingClientRect().bottom + parseFloat(getComputedStyle(root).marginBottom);
  let edge = flowEdge();
  // If the page scrolls exactly as far as its flow goes, nothing hangs below, and no walk is needed.
  if (Math.abs((document.scrollingElement ?? root).scrollHeight - edge - scrollY) >= 1) {
    // Boxes anchored to the viewport's bottom would hold the frame open, so anchor them to the content.
    const restorePosition = overrideStyle([root], { position: 'relative' });
    edge = lowestEdge(flowEdge());
    restorePosition();
  }
  const horizontalScrollbar = innerHeight - (document.scrollingElement ?? root).clientHeight;
  // Layout works in 64ths of a pixel; anything smaller is rounding noise.
  const height = Math.max(0, Math.ceil(edge + scrollY + Math.max(0, horizontalScrollbar) - 0.01));

  restoreHeights();
  elements.forEach((element, index) => {
    const top = scrollTops[index];
    if (top && element.scrollTop !== top) element.scrollTo({ top, behavior: 'instant' });
  });
  return height;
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

      const needed = naturalHeight(followers);
      // Left stretched, they would push the rest out of the frame for good.
      if (followers.length && naturalHeight([]) > Math.max(needed, innerHeight)) {
        undoLasting = overrideStyle(followers, NATURAL_HEIGHT);
        warn(followers[followers.length - 1]);
      }
      // `100vh` and a fixed height that happens to match look alike. One pixel less tells them apart.
      const needsProbe =
        suspects.length && needed === innerHeight && naturalHeight([...followers, ...suspects]) !== needed;
      const height = cutFeedback(needed, undisturbed);
      return { height: needsProbe ? Math.max(0, height - 1) : height, needed, landmarks };
    },
    restore: () => undoLasting?.(),
  };
}
