import { RpcError } from '../../base/errors';
import { defer, NativePromise, quiet, type Deferred } from '../../base/promises';
import { CANCELLED } from '../codes';
import { abortCall, runInCall, type ServedCall } from '../context';

/** The answer to one pull: `[item]`, or `[]` at the end. */
type Pulled = unknown[];

function iterate(source: AsyncIterable<unknown> | ReadableStream): AsyncIterator<unknown> {
  if (!('getReader' in source)) return source[Symbol.asyncIterator]();
  // WebKit cannot iterate a ReadableStream, and only a reader can cancel in the middle of a read.
  const reader = source.getReader();
  return { next: () => reader.read(), return: () => reader.cancel() } as unknown as AsyncIterator<unknown>;
}

/** The owner's end of a stream: reads one item for each pull. `call` is the one that returned the stream. */
export function produce(
  source: AsyncIterable<unknown> | ReadableStream,
  call?: ServedCall,
): { run(): Promise<Pulled>; dispose(): void } {
  const pulls: Deferred<Pulled>[] = [];
  let iterator: AsyncIterator<unknown> | undefined;
  let reading = false;
  let done = false;

  const next = (): Promise<IteratorResult<unknown>> => (iterator ??= iterate(source)).next();

  function finish(): void {
    done = true;
    for (const pull of pulls.splice(0)) pull.resolve([]);
  }

  async function read(): Promise<void> {
    reading = true;
    try {
      while (!done && pulls.length) {
        const step = await runInCall(call, next);
        if (step.done) done = true;
        // The await lets the item be sent before the producer can change it.
        else await pulls.shift()?.resolve([step.value]);
      }
    } catch (error) {
      done = true;
      pulls.shift()?.reject(error);
    }
    reading = false;
    if (done) finish();
  }

  return {
    run() {
      const pull = defer<Pulled>();
      pulls.push(pull);
      if (!reading) void read();
      return pull.promise;
    },
    dispose() {
      if (done) return;
      finish();
      if (call) abortCall(call, new RpcError(CANCELLED, 'The stream has no consumer any more.'));
      void quiet(NativePromise.resolve().then(() => (iterator ?? iterate(source)).return?.()));
    },
  };
}

/** The consumer's end: keeps up to `window` pulls ahead of the loop, which is the backpressure. */
export function consume(
  pull: () => Promise<unknown>,
  free: () => void,
  window: number,
  signal?: AbortSignal,
): AsyncIterableIterator<unknown> {
  let ahead: Promise<unknown>[] = [];
  let done = false;

  function finish(): IteratorResult<unknown> {
    done = true;
    ahead = [];
    signal?.removeEventListener('abort', finish);
    free();
    return { done, value: undefined };
  }

  signal?.addEventListener('abort', finish);
  return {
    async next() {
      try {
        // Refilling in bulk lets the pulls, and then their answers, share messages.
        if (!done && ahead.length <= window / 2) while (ahead.length < window) ahead.push(quiet(pull()));
        const pulled = (await ahead.shift()) as Pulled | undefined;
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
