import { onAbort } from '../../base/abort';
import type { Step } from '../../core/streams/consumer';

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
