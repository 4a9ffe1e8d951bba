/*
 * A guest as tall as its content has nothing to scroll, so it is the host that must.
 *
 *   guest → rpc.reveal      A place's top and bottom, and the options of `scrollIntoView`. A host obeys only while some
 *                           of the frame is on screen.
 *   guest → scrollHost, watchViewport   By the vendor's code, where the host allows them.
 */
import type { Rules } from '../../base/checks';
import { noop } from '../../base/promises';

export const REVEAL = 'rpc.reveal';

export interface ScrollConfig {
  /** Lets the guest call `scrollHost`. */
  allowScroll?: boolean;
  /** Lets the guest call `watchViewport`. */
  allowViewport?: boolean;
}

export const scrollRules = (): Rules => ({ allowScroll: 'boolean', allowViewport: 'boolean' });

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
