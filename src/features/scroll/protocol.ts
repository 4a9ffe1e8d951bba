/*
 * Brings a place in the guest into the visitor's view, though it is the host that must scroll.
 *
 *   guest → rpc.reveal   The place's top and bottom, and the options of `scrollIntoView`. A host obeys only while
 *                        some of the frame is on screen.
 *
 * On the old wire, or with no host, `scrollIntoView` does it, except in WebKit. Both at once would overshoot.
 */
import { noop } from '../../base/promises';
import type { Part, Plan } from '../../connection/feature';
import type { Session } from '../../core/session';
import { readPixels } from '../size/host';
import { scrollToRange } from './viewport';

const REVEAL = 'rpc.reveal';

export function createReveal({ call }: Session, { dialect }: Plan): Reveal {
  // Taken now: auto-size wraps it while connected, and the wrapper calls us.
  const { scrollIntoView } = Element.prototype;

  return (element, how) => {
    // A hidden element has no place, and reads as the top of the page.
    if (!element.getClientRects().length) return;
    const scrollNatively = (): void => scrollIntoView.call(element, how);
    const { top, bottom } = element.getBoundingClientRect();
    const margin = parseFloat(getComputedStyle(element).scrollMarginTop) || 0;
    if (dialect) scrollNatively();
    else call(REVEAL, [Math.max(0, top - margin), Math.max(0, bottom), how]).catch(scrollNatively);
  };
}

export const revealHost: Part = ({ role }) => {
  const iframe = role?.iframe;
  if (!iframe) return;

  return ({ registry }) => {
    registry.defaults.set(REVEAL, (top: unknown, bottom: unknown, how: ScrollIntoViewOptions) => {
      const frame = iframe.getBoundingClientRect();
      if (frame.bottom > 0 && frame.top < innerHeight)
        scrollToRange(iframe, readPixels(top, 'top'), readPixels(bottom, 'bottom'), how);
    });
  };
};

/** Scrolls an element of the guest into the visitor's view, through the host's page too. */
export type Reveal = (element: Element, how: ScrollIntoViewOptions) => void;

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
