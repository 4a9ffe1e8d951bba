import { listen } from '../../base/listen';

/** Frames of one widget that the page has lost in quick succession, with no help from the visitor. */
export interface Streak {
  length: number;
  /** When the last of them was made. */
  time: number;
  /** The page's URL and the visitor's last input at that time. */
  occasion: string;
}

/** Enough for a page that hydrates, morphs and is rewritten by its theme. Past it, the page is fighting us. */
export const LONGEST_STREAK = 5;
// Milliseconds. A frame that lived this long was not lost in answer to our making it.
const LONG_LIFE = 10_000;

/** Returns the function that counts one more frame. */
export function createStreakCounter(): (streak?: Streak) => Streak {
  let inputs = 0;
  for (const type of ['pointerdown', 'keydown']) listen(window, type, () => inputs++, true);

  return (streak) => {
    const time = performance.now();
    const occasion = `${location.href} ${inputs}`;
    const goesOn = streak?.occasion === occasion && time - streak.time < LONG_LIFE;
    return { length: goesOn ? streak.length + 1 : 1, time, occasion };
  };
}
