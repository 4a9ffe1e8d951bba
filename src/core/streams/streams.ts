/*
 * Streams, which are read by credit. A message that holds one has `rpc.window`, the most that its owner reads ahead.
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
import { defer, markHandled, NativePromise, type Deferred } from '../../base/promises';
import type { AnyFunction, Handler } from '../../base/values';
import { DEFAULT_DEPTH, type Limits } from '../options';
import { CREDIT, END, INVALID_REQUEST, INVOKE, ITEMS } from '../protocol';
import { release, type ServedCall } from '../realm';
import type { Imports } from '../values/references';
import { createConsumer, createIterator, type Consumer, type Step } from './consumer';
import { createProducer, type ItemSender, type Producer } from './producer';
import { openSource, type Streamable } from './source';

/** What `rpc.invoke` does, and what its last release does. */
export interface Invocable {
  run: Handler;
  dispose?(): void;
}

export interface Streams {
  /** `call` is the one that returned the stream. */
  produce(id: number, stream: Streamable, call?: ServedCall): Invocable;
  /** `offer` is the `rpc.window` of the message that brought it. */
  consume(id: number, offer: unknown, signal?: AbortSignal): AsyncIterableIterator<unknown>;
  /** Sends the items that are held back. */
  flush(): void;
  /** Whether any stream awaits items. */
  isExpecting(): boolean;
  readonly methods: Record<string, AnyFunction>;
}

export interface Sender {
  notify(method: string, params: unknown): void;
  /** With no timeout. */
  call(method: string, params: unknown): Promise<unknown>;
  /** Keeps the transport checking that the other side exists. */
  watch(): void;
}

// Across all streams, so that they leave room for other calls.
const MOST_DELIVERIES = 1024;

const notByCredit = (): RpcError =>
  new RpcError(INVALID_REQUEST, 'A stream comes with "rpc.window", and is read by "rpc.credit".');

export function createStreams(limits: Limits, imported: Imports, sender: Sender): Streams {
  const { streamWindow } = limits;
  const capacity = {
    messageSize: Math.min(limits.messageSize, BUNDLE_LENGTH),
    depth: Math.min(limits.depth, DEFAULT_DEPTH),
  };
  const mostDeliveries = Math.min(MOST_DELIVERIES, limits.calls / 2);
  const producers = new Map<unknown, Producer>();
  const consumers = new Map<unknown, Consumer>();
  const flushes = new Set<() => void>();
  let deliveries = 0;
  let drained: Deferred<void> | undefined;

  function onDelivered(): void {
    if (--deliveries > mostDeliveries / 2) return;
    drained?.resolve();
    drained = undefined;
  }

  function tryNotify(method: string, params: unknown): void {
    try {
      sender.notify(method, params);
    } catch {
      // The transport is broken, and its end will end the stream.
    }
  }

  const itemSenderFor = (id: number): ItemSender => ({
    post: (params) => sender.notify(ITEMS, params),
    deliver(params) {
      const delivery = sender.call(ITEMS, params);
      deliveries++;
      delivery.then(onDelivered, onDelivered);
      return delivery;
    },
    backpressure: () => (deliveries >= mostDeliveries ? (drained ??= defer()).promise : undefined),
    flushes,
    end: (hasFailed) => tryNotify(END, [id, hasFailed]),
  });

  /** These closures must not hold the stub, or a stream that its reader drops would never be collected. */
  function takeCredit(id: number, window: number): Consumer {
    const consumer = createConsumer(window, (count) => {
      consumers.set(id, consumer);
      tryNotify(CREDIT, [id, count, capacity.messageSize, capacity.depth]);
      sender.watch();
    });
    imported.onEnd(id, (reason?: RpcError) => {
      consumers.delete(id);
      consumer.end(reason ? markHandled(NativePromise.reject(reason)) : []);
    });
    return consumer;
  }

  function close(id: number, outcome: () => Step | Promise<Step>): void {
    consumers.get(id)?.end(outcome());
    imported.free(id);
  }

  return {
    produce(id, stream, call) {
      const source = openSource(stream, call);
      const producer = createProducer(id, source, streamWindow, itemSenderFor(id));
      producers.set(id, producer);
      return {
        run() {
          throw producer.failure ? producer.failure.reason : notByCredit();
        },
        dispose() {
          producers.delete(id);
          producer.stop();
          source.close();
        },
      };
    },
    consume(id, offer, signal) {
      const stub = imported.add(id, true);
      const window = Math.floor(Math.min(Number(offer), streamWindow));
      const read = window >= 1 ? takeCredit(id, window).read : () => NativePromise.reject(notByCredit());
      return createIterator(read, () => release(stub), signal);
    },
    flush() {
      if (flushes.size) flushes.forEach((flush) => flush());
    },
    isExpecting: () => consumers.size > 0,
    methods: {
      [CREDIT](id: number, count: number, messageSize: number, depth: number) {
        if (!(count >= 1)) return;
        producers.get(id)?.grant(Math.floor(count), {
          messageSize: Math.min(messageSize, capacity.messageSize),
          depth: Math.min(depth, capacity.depth),
        });
      },
      [ITEMS](id: number, index: number, ...items: unknown[]) {
        try {
          consumers.get(id)?.accept(index, items);
        } catch (error) {
          close(id, () => markHandled(NativePromise.reject(error)));
        }
      },
      [END]: (id: number, hasFailed: boolean) =>
        close(id, () => (hasFailed ? (markHandled(sender.call(INVOKE, [id])) as Promise<Step>) : [])),
    },
  };
}
