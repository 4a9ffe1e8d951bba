/* Both ends of a stream that is read with one call for each item, which is all that the first release knows. */
import { defer, markHandled, type Deferred } from '../../base/promises';
import type { Source } from './source';

/** The answer to one pull: `[item]`, or `[]` at the end. */
export type Pulled = unknown[];

// A short stream should not cost a whole window of pulls. A long one doubles this at each refill.
const FIRST_PULLS = 8;

/** The owner's end. */
export function answerPulls(source: Source): { pull(): Promise<Pulled>; stop(): void } {
  const pulls: Deferred<Pulled>[] = [];
  let isReading = false;
  let isDone = false;

  function stop(): void {
    isDone = true;
    for (const pull of pulls.splice(0)) pull.resolve([]);
  }

  async function read(): Promise<void> {
    isReading = true;
    try {
      while (!isDone && pulls.length) {
        const step = await source.next();
        if (step.done) isDone = true;
        // The await lets the item be sent before the producer can change it.
        else await pulls.shift()?.resolve([step.value]);
      }
    } catch (error) {
      isDone = true;
      pulls.shift()?.reject(error);
    }
    isReading = false;
    if (!isDone) return;
    source.close(true);
    stop();
  }

  return {
    pull() {
      const pull = defer<Pulled>();
      pulls.push(pull);
      if (!isReading) void read();
      return pull.promise;
    },
    stop,
  };
}

/** The consumer's end: gives the next item, and keeps up to `room()` pulls ahead, which is the backpressure. */
export function pullAhead(pull: () => Promise<unknown>, room: () => number): () => Promise<Pulled> {
  const ahead: Promise<unknown>[] = [];
  let reach = FIRST_PULLS / 2;
  return () => {
    // Refilling in bulk lets the pulls, and then their answers, share messages.
    if (ahead.length <= reach / 2) {
      reach = Math.max(1, Math.min(reach * 2, room()));
      while (ahead.length < reach) ahead.push(markHandled(pull()));
    }
    return ahead.shift() as Promise<Pulled>;
  };
}
