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
