// Milliseconds that a host gets to apply a height, before we take the frame to be capped.
export const PATIENCE = 200;

/** Keeps the guest's scrollbar away while the frame follows the content: it would rewrap text and change the height. */
export interface Scrollbar {
  /** Shows it if the content has overflowed a frame that will not grow. Returns true while that is undecided. */
  update(contentHeight: number): boolean;
  /** Runs `measure` as if there were no scrollbar, unless the content overflows either way. */
  without<T extends { needed: number }>(measure: () => T): T;
  restore(): void;
}

// innerHeight is rounded on a zoomed page.
const fits = (contentHeight: number): boolean => contentHeight <= innerHeight + 1;

export function createScrollbar(onOwnChange: () => void): Scrollbar {
  const root = document.documentElement;
  // The viewport takes its overflow from the root, or from the body when only that has one.
  const bodyRules =
    getComputedStyle(root).overflowY === 'visible' && getComputedStyle(document.body).overflowY !== 'visible';
  const { style } = bodyRules ? document.body : root;
  const original = style.overflowY;
  let isShown = false;
  let overflow: { viewport: number; since: number } | undefined;

  function show(shown: boolean): void {
    isShown = shown;
    style.setProperty('overflow-y', shown ? 'auto' : 'hidden', 'important');
    onOwnChange();
  }

  show(false);
  return {
    update(contentHeight) {
      const now = performance.now();
      if (fits(contentHeight)) overflow = undefined;
      else if (overflow?.viewport !== innerHeight) overflow = { viewport: innerHeight, since: now };
      if (overflow && !isShown && now - overflow.since >= PATIENCE) show(true);
      return !!overflow && !isShown;
    },
    without(measure) {
      const first = measure();
      if (!isShown || !fits(first.needed)) return first;
      show(false);
      const second = measure();
      // Content that shrinks with its width can fit beside the scrollbar alone. It keeps it, rather than flicker.
      if (!fits(second.needed)) show(true);
      return second;
    },
    restore() {
      style.overflowY = original;
    },
  };
}
