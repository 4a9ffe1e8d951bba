import { noop } from '../base/promises';

// Milliseconds in which a resize is taken to belong to the same change of content as the scroll before it.
const SAME_CHANGE = 500;

/** A scroll to content that was just added falls short, since the frame has yet to grow. So it is made again. */
export interface Repeater {
  remember(scroll: () => void): void;
  /** The frame was resized. Returns whether there was a scroll to repeat. */
  repeat(): boolean;
}

export function createRepeater(): Repeater {
  let last = noop;
  let expiry = 0;
  return {
    remember(scroll) {
      last = scroll;
      expiry = performance.now() + SAME_CHANGE;
    },
    repeat() {
      const isDue = performance.now() < expiry;
      if (isDue) last();
      return isDue;
    },
  };
}
