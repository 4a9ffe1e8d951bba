import { restartable, until } from '../../base/signals';
import { overflowOf, overflowOwner } from '../../dom/css';
import { overrideStyles } from '../../dom/layout';

/**
 * Keeps the guest's scrollbar away while the frame follows the content: it would rewrap text and change the height.
 * While the page locks its own scrolling, its styles stand.
 */
export interface Scrollbar {
  isShown(): boolean;
  /** Shows it if the content has overflowed a frame that will not grow. Returns true while that is undecided. */
  update(contentHeight: number): boolean;
  /** Runs `measure` as if there were no scrollbar, unless the content overflows either way. */
  without<T extends { needed: number }>(measure: () => T): T;
}

export function createScrollbar(signal: AbortSignal): Scrollbar {
  const fitOf = createFitTracker();
  let isShown = false;
  // If the page has hidden its overflow from the start, that is no scroll lock. It must still scroll in a frame that is
  // too small.
  let hasScrolled = false;
  const overriding = restartable(signal);
  let hiddenOn: Element | false = false;

  function show(shown: boolean): void {
    const top = isShown ? scrollY : 0;
    isShown = shown;
    const overridden = overriding();
    if (!document.body) return;
    const owner = overflowOwner();
    const isHidden = ['hidden', 'clip'].includes(overflowOf(owner));
    hasScrolled ||= !isHidden;
    hiddenOn = !shown && !isHidden && owner;
    if (!isHidden || !hasScrolled)
      overrideStyles(overridden, [
        owner,
        shown ? { overflowY: 'auto' } : { overflowY: 'hidden', scrollbarWidth: 'none' },
      ]);
    // Firefox can lose the scroll position when the viewport's overflow moves between the root and the body.
    if (top && !scrollY) scrollTo({ top, behavior: 'instant' });
  }

  // Scroll locks are set on these two elements. Some measure the page at once, so this cannot wait for the next frame.
  const locks = until(signal, new MutationObserver(() => show(isShown)));
  for (const element of [document.documentElement, document.body]) locks.observe(element, { attributes: true });
  show(false);

  return {
    isShown: () => isShown,
    update(contentHeight) {
      const fit = fitOf(contentHeight);
      if (fit === 'capped' && !isShown) show(true);
      return fit === 'growing' && !isShown;
    },
    without(measure) {
      // A style sheet may have locked or unlocked the page. A scrollbar that we hide is right either way.
      if (hiddenOn !== document.documentElement || overflowOf(document.body) !== 'visible') show(isShown);
      const first = measure();
      if (!isShown || !fits(first.needed)) return first;
      show(false);
      const second = measure();
      // Content that shrinks with its width can fit beside the scrollbar alone. It keeps it, rather than flicker.
      if (!fits(second.needed)) show(true);
      return second;
    },
  };
}

// Milliseconds that a host gets to apply a height, before we take the frame to be capped.
export const RESIZE_TIMEOUT = 200;

export type Fit = 'fits' | 'growing' | 'capped';

// innerHeight is rounded on a zoomed page.
export const fits = (height: number): boolean => height <= innerHeight + 1;

/**
 * Returns a function that says whether the frame has reached a height. It uses a timeout, since not every host answers.
 */
export function createFitTracker(): (height: number) => Fit {
  let short: { viewport: number; since: number } | undefined;
  return (height) => {
    const now = performance.now();
    if (fits(height)) short = undefined;
    else if (short?.viewport !== innerHeight) short = { viewport: innerHeight, since: now };
    if (!short) return 'fits';
    return now - short.since < RESIZE_TIMEOUT ? 'growing' : 'capped';
  };
}
