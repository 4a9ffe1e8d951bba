import { defer, type Deferred } from '../../base/promises';
import { onAbort } from '../../base/signals';
import { limitExceeded } from '../options';

/** What one read gives: `[item]`, or `[]` at the end. */
export type Step = unknown[];

/** The consumer's end of a stream: the items that have come, and the reads that wait for more. */
export interface Consumer {
  read(): Step | Promise<Step>;
  accept(index: number, items: unknown[]): void;
  /** No more will come. Reads get the items that have, and then `outcome`. */
  end(outcome: Step | Promise<Step>): void;
}

export function createConsumer(window: number, grant: (count: number) => void): Consumer {
  const items: unknown[] = [];
  const waiting: Deferred<Step>[] = [];
  let granted = 0;
  let received = 0;
  let ending: Step | Promise<Step> | undefined;

  function grantCredit(): void {
    const ahead = granted - received + items.length;
    // Credit is given half a window at a time, so that many items share a message.
    if (ending || ahead > window / 2) return;
    granted += window - ahead;
    grant(window - ahead);
  }

  return {
    read() {
      grantCredit();
      if (items.length) return [items.shift()];
      if (ending) return ending;
      const read = defer<Step>();
      waiting.push(read);
      return read.promise;
    },
    accept(index, batch) {
      // An earlier item was lost, and the owner's error for it follows.
      if (index !== received) return;
      received += batch.length;
      if (received > granted) throw limitExceeded('The stream', 'streamWindow', window);
      items.push(...batch);
      for (const read of waiting.splice(0, items.length)) read.resolve([items.shift()]);
      if (waiting.length) grantCredit();
    },
    end(outcome) {
      ending ??= outcome;
      for (const read of waiting.splice(0)) read.resolve(ending as Step);
    },
  };
}

/** What a stream arrives as. `free` tells the owner that nobody reads any more. */
export function createIterator(
  read: () => Step | Promise<Step>,
  free: () => void,
  signal?: AbortSignal,
): AsyncIterableIterator<unknown> {
  const stopListening = signal && onAbort(signal, finish);

  function finish(): IteratorResult<unknown> {
    // This lets go of the items that were read ahead.
    read = () => [];
    stopListening?.();
    free();
    return { done: true, value: undefined };
  }

  return {
    async next() {
      try {
        const next = read();
        // An item that is already here should cost no further turn.
        const step = Array.isArray(next) ? next : await next;
        if (signal?.aborted) throw signal.reason;
        return step?.length ? { done: false, value: step[0] } : finish();
      } catch (error) {
        finish();
        throw error;
      }
    },
    return: async () => finish(),
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
