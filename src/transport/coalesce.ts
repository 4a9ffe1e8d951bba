/** Parts messages that travel together. JSON text cannot contain it. */
export const SEPARATOR = '\x1e';

// A turn's first messages leave at once: so few are not worth holding back.
const SENT_AT_ONCE = 2;
// Large enough to spread the cost of a message, small enough that the other side works while we write.
const BUNDLE_LENGTH = 16 * 1024;
// Milliseconds. Keeps a long synchronous loop audible.
const LONGEST_HOLD = 4;
// A chain of awaits, such as a stream's loop, counts as one turn while it keeps sending this often.
const IDLE_MICROTASKS = 12;

export interface Coalescer {
  send(text: string): void;
  flush(): void;
}

/** Sends the texts of one turn together, since a message costs far more than its content. */
export function createCoalescer(post: (text: string) => void): Coalescer {
  let bundle = '';
  let sentThisTurn = 0;
  let lastPostAt = 0;
  let idleMicrotasks = 0;

  function flush(): void {
    const text = bundle;
    if (!text) return;
    bundle = '';
    post(text);
    lastPostAt = Date.now();
  }

  async function flushAtEndOfTurn(): Promise<void> {
    while (idleMicrotasks++ < IDLE_MICROTASKS) await null;
    sentThisTurn = 0;
    flush();
  }

  return {
    send(text) {
      bundle = bundle ? bundle + SEPARATOR + text : text;
      idleMicrotasks = 0;
      if (sentThisTurn < SENT_AT_ONCE || bundle.length > BUNDLE_LENGTH || Date.now() - lastPostAt > LONGEST_HOLD)
        flush();
      if (!sentThisTurn++) void flushAtEndOfTurn();
    },
    flush,
  };
}
