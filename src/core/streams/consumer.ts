/*
 * Streams are read by credit. A message that holds one has `rpc.window`, the most that its owner reads ahead.
 *
 *   consumer → rpc.credit   So many more items may come. Sent at the first read, and when half the window is used.
 *   owner    → rpc.items    The items of one turn, numbered. A notification if the consumer is sure to accept it;
 *                           else a request with one item, so that a refusal anywhere on the way comes back.
 *   owner    → rpc.end      After a failure, the consumer calls rpc.invoke to get the error.
 *   consumer → rpc.release  At the end, or to stop the owner early.
 *
 * So an idle stream holds no call, on either side.
 */
import { BUNDLE_LENGTH } from '../../base/coalesce';
import { RpcError } from '../../base/errors';
import { defer, rejected, type Deferred } from '../../base/promises';
import { onAbort } from '../../base/signals';
import { DEFAULT_DEPTH, limitExceeded, type Limits } from '../options';
import { CREDIT, INVALID_REQUEST, type Sender } from '../protocol';

/** The consumer's end of a stream, as the link sees it. */
export interface Consumer {
  accept(index: number, items: unknown[]): void;
  /** No more will come. Reads get the items that have, and then the rejection of `failure`, if there is one. */
  end(failure?: Promise<unknown> | false): void;
}

type Step = IteratorResult<unknown>;

export const notByCredit = (): RpcError =>
  new RpcError(INVALID_REQUEST, 'A stream comes with "rpc.window", and is read by "rpc.credit".');

/** What one side is sure to accept in a message of items. */
export const capacityOf = ({ messageSize, depth }: Limits): [messageSize: number, depth: number] => [
  Math.min(messageSize, BUNDLE_LENGTH),
  Math.min(depth, DEFAULT_DEPTH),
];

/** `offer` is the `rpc.window` that came with the stream. `free` tells its owner that nobody reads any more. */
export function createConsumer(
  id: number,
  offer: unknown,
  limits: Limits,
  { tell, expecting, watch }: Sender,
  free: () => void,
  signal?: AbortSignal,
): [Consumer, AsyncIterableIterator<unknown>] {
  const window = Math.floor(Math.min(offer as number, limits.streamWindow));
  const items: unknown[] = [];
  const waiting: Deferred<Step>[] = [];
  let granted = 0;
  let received = 0;
  let hasEnded = false;
  let failure: Promise<unknown> | false | undefined;

  function grantCredit(): void {
    if (!(window >= 1)) end(rejected(notByCredit()));
    const ahead = granted - received + items.length;
    // Credit is given half a window at a time, so that many items share a message.
    if (hasEnded || ahead > window / 2) return;
    granted += window - ahead;
    expecting.add(items);
    tell(CREDIT, [id, window - ahead, ...capacityOf(limits)]);
    watch();
  }

  /** Only the first read after the last item hears of a failure. */
  async function finish(): Promise<Step> {
    const heard = failure;
    failure = false;
    stopListening?.();
    await heard;
    return { done: true, value: undefined };
  }

  const take = (): Step | Promise<Step> => (items.length ? { done: false, value: items.shift() } : finish());

  function end(outcome?: typeof failure): void {
    if (hasEnded) return;
    [hasEnded, failure] = [true, outcome];
    expecting.delete(items);
    free();
    for (const read of waiting.splice(0)) read.resolve(take() as Step);
  }

  function accept(index: number, batch: unknown[]): void {
    // An earlier item was lost, and the owner's error for it follows.
    if (index !== received) return;
    received += batch.length;
    if (received > granted) return end(rejected(limitExceeded('The stream', 'streamWindow', { streamWindow: window })));
    items.push(...batch);
    for (const read of waiting.splice(0, items.length)) read.resolve(take() as Step);
    if (waiting.length) grantCredit();
  }

  /** The reader has left, so the items that were read ahead go too. */
  function stop(outcome?: typeof failure): void {
    items.length = 0;
    if (hasEnded) failure = outcome;
    end(outcome);
  }

  const stopListening: (() => void) | undefined = signal && onAbort(signal, () => stop(rejected(signal.reason)));
  return [
    { accept, end },
    {
      async next() {
        grantCredit();
        if (items.length || hasEnded) return take();
        const read = defer<Step>();
        waiting.push(read);
        return read.promise;
      },
      return() {
        stop();
        return finish();
      },
      [Symbol.asyncIterator]() {
        return this;
      },
    },
  ];
}
