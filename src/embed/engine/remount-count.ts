import { listen } from '../../base/signals';

/** How many frames of one widget the page has removed in a row, with no input or navigation between. */
export interface RemountCount {
  count: number;
  /** When the last of them was made. */
  time: number;
  /** The page's URL and the visitor's last input at that time. */
  urlAndInputs: string;
}

/**
 * Enough for a page that hydrates, morphs and is rewritten by its theme. Past it, the page is removing each frame that
 * we add.
 */
export const MOST_REMOUNTS = 5;
// Milliseconds. A frame that lasted this long was not removed because we added it.
const LONG_LIFE = 10_000;

/** Returns the function that counts one more frame. */
export function createRemountCounter(): (remountCount?: RemountCount) => RemountCount {
  let inputs = 0;
  for (const type of ['pointerdown', 'keydown']) listen(window, type, () => inputs++, true);

  return (remountCount) => {
    const time = performance.now();
    const urlAndInputs = `${location.href} ${inputs}`;
    const goesOn = remountCount?.urlAndInputs === urlAndInputs && time - remountCount.time < LONG_LIFE;
    return { count: goesOn ? remountCount.count + 1 : 1, time, urlAndInputs };
  };
}
