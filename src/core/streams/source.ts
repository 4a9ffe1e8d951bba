import { RpcError } from '../../base/errors';
import { markHandled, NativePromise } from '../../base/promises';
import { isObject, kindOf } from '../../base/values';
import { CANCELLED } from '../protocol';
import { abortCall, runInCall, type ServedCall } from '../realm';

export type Streamable = AsyncIterable<unknown> | ReadableStream;

/** What a stream's items come from, on its owner's side. */
export interface Source {
  next(): Promise<IteratorResult<unknown>>;
  /** Lets go of it. One that has not `ended` by itself is told to stop. */
  close(ended?: boolean): void;
}

/** The streams that one call returned. They share its signal, which aborts when none needs it any more. */
const streamsByCall = /* @__PURE__ */ new WeakMap<ServedCall, { open: number; stoppedBy?: RpcError }>();

function iterate(stream: Streamable): AsyncIterator<unknown> {
  if (!('getReader' in stream)) return stream[Symbol.asyncIterator]();
  // WebKit cannot iterate a ReadableStream, and only a reader can cancel in the middle of a read.
  const reader = stream.getReader();
  return { next: () => reader.read(), return: () => reader.cancel() } as unknown as AsyncIterator<unknown>;
}

/** A Node stream's iterator closes it only between two reads: not before the first, nor while one waits. */
async function cancel(stream: Streamable, iterator = iterate(stream)): Promise<unknown> {
  const { pipe, destroy } = stream as { pipe?: unknown; destroy?: () => void };
  if (pipe) destroy?.call(stream);
  return iterator.return?.();
}

export const isStreamable = (value: unknown): value is Streamable =>
  isObject(value) && (Symbol.asyncIterator in value || kindOf(value) === 'ReadableStream');

/** `call` is the one that returned the stream. Inside the stream, `currentCall()` has a signal of its own. */
export function openSource(stream: Streamable, call?: ServedCall): Source {
  const own: ServedCall | undefined = call && { ...call, controller: undefined };
  const streams = (call && streamsByCall.get(call)) ?? { open: 0 };
  let iterator: AsyncIterator<unknown> | undefined;
  let isClosed = false;
  streams.open++;
  if (call) streamsByCall.set(call, streams);

  const step = (): Promise<IteratorResult<unknown>> => (iterator ??= iterate(stream)).next();

  return {
    next: () => runInCall(own, step),
    close(ended) {
      if (isClosed) return;
      isClosed = true;
      if (!ended) {
        streams.stoppedBy = new RpcError(CANCELLED, 'The stream has no consumer any more.');
        if (own) abortCall(own, streams.stoppedBy);
        void markHandled(NativePromise.resolve().then(() => cancel(stream, iterator)));
      }
      if (!--streams.open && call && streams.stoppedBy) abortCall(call, streams.stoppedBy);
    },
  };
}
