import { onAbort } from '../../base/abort';
import type { Pulled } from './pulls';

/** What a stream arrives as. `free` tells the owner that nobody reads any more. */
export function createIterator(
  read: () => Pulled | Promise<Pulled>,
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
        const step = read();
        // An item that is already here should cost no further turn.
        const pulled = Array.isArray(step) ? step : await step;
        if (signal?.aborted) throw signal.reason;
        return pulled?.length ? { done: false, value: pulled[0] } : finish();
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
