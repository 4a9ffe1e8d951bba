/** Parts messages that travel together. JSON text cannot contain it. */
const SEPARATOR = '\x1e';
const SEPARATORS = /* @__PURE__ */ new RegExp(SEPARATOR, 'g');

// A turn's first messages leave at once: so few are not worth holding back.
const SENT_AT_ONCE = 2;
// Large enough to spread the cost of a message, small enough that the other side works while we write.
const BUNDLE_LENGTH = 32 * 1024;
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
  const bundle: string[] = [];
  let length = 0;
  let sentThisTurn = 0;
  let lastPostAt = 0;
  let idleMicrotasks = 0;

  function flush(): void {
    if (!bundle.length) return;
    length = 0;
    post(bundle.splice(0).join(SEPARATOR));
    lastPostAt = Date.now();
  }

  async function flushAtEndOfTurn(): Promise<void> {
    while (idleMicrotasks++ < IDLE_MICROTASKS) await null;
    sentThisTurn = 0;
    flush();
  }

  return {
    send(text) {
      bundle.push(text);
      length += text.length;
      idleMicrotasks = 0;
      if (sentThisTurn < SENT_AT_ONCE || length > BUNDLE_LENGTH || Date.now() - lastPostAt > LONGEST_HOLD) flush();
      if (!sentThisTurn++) void flushAtEndOfTurn();
    },
    flush,
  };
}

/** The messages in a bundle: parsed together where that is safe, which takes half the time, and else as texts. */
export function unbundle(bundle: string, maxLength: number): unknown[] {
  if (!bundle.includes(SEPARATOR)) return [bundle];
  try {
    if (bundle.length <= maxLength) return JSON.parse(`[${bundle.replace(SEPARATORS, ',')}]`);
  } catch {
    // The peer answers for the one that is malformed, and serves the rest.
  }
  return bundle.split(SEPARATOR);
}
