import { defer, type Deferred } from '../../base/promises';
import { limitExceeded } from '../../jsonrpc/limits';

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
