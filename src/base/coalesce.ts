// Large enough to spread the cost of a message, small enough that the other side works while we write.
export const BUNDLE_LENGTH = 32 * 1024;
// Milliseconds. A long synchronous loop still sends this often, so the other side sees its progress.
const LONGEST_HOLD = 4;
// A chain of awaits, such as a stream's loop, counts as one turn while it keeps sending this often.
const IDLE_MICROTASKS = 12;

export interface Coalescer {
  send(text: string): void;
  flush(): void;
}

/**
 * Posts the texts of one turn together, since a message costs far more than its content. Its first `sentAtOnce` go
 * alone.
 */
export function createCoalescer(post: (texts: string[]) => void, sentAtOnce: number): Coalescer {
  const bundle: string[] = [];
  let length = 0;
  let sentThisTurn = 0;
  let lastPostAt = 0;
  let idleMicrotasks = 0;

  function flush(): void {
    if (!bundle.length) return;
    length = 0;
    post(bundle.splice(0));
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
      if (sentThisTurn < sentAtOnce || length > BUNDLE_LENGTH || Date.now() - lastPostAt > LONGEST_HOLD) flush();
      if (!sentThisTurn++) void flushAtEndOfTurn();
    },
    flush,
  };
}
