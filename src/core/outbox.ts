import { RpcError } from '../base/errors';
import { clone, isString } from '../base/values';
import type { Transport } from './link';
import { limitExceeded, type Limits } from './options';
import { END, ITEMS, type Message, type Reply } from './protocol';
import type { ServedCall } from './realm';
import type { Encode, Packet, RichPacket } from './values/encode';

/** Everything that leaves goes through here, in order. */
export interface Outbox {
  /** What waits for the link to open. Requests are keyed by id, so that one that times out is never sent. */
  readonly queue: Map<unknown, Packet>;
  /** Sends a request or notification, or queues it until the link opens. Throws if it cannot be sent. */
  send(message: Message): void;
  /** Sends now. Code on the other side is waiting for one that `isAwaited`: a response, or the items of a stream. */
  post(packet: Packet, isAwaited?: boolean, reply?: Reply): void;
  respond(message: Message, reply?: Reply, call?: ServedCall): void;
  /** Takes a message out of the queue. False if it has already left. */
  withdraw(key: unknown): boolean;
  /** Sends the queue, and from then on sends at once. */
  open(onFailure: (key: unknown, error: unknown) => void): void;
  pause(): void;
}

/** `flushes` send the items that streams hold back, which no later message may overtake. */
export function createOutbox(
  transport: Transport,
  encode: Encode,
  limits: Limits,
  trace: (direction: 'out', body: unknown) => void,
  flushes: Set<() => void>,
): Outbox {
  const { carries } = transport;
  const queue = new Map<unknown, Packet>();
  let isOpen = false;
  let lastWasAwaited: boolean | undefined;

  function flushItems(): void {
    if (flushes.size) flushes.forEach((flush) => flush());
  }

  function post(packet: Packet, isAwaited?: boolean, reply?: Reply): void {
    const isText = isString(packet);
    const body = isText ? packet : packet.body;
    // The code that waits must resume before a later request runs, so the two may not arrive together.
    if (lastWasAwaited && !isAwaited) transport.flush?.();
    lastWasAwaited = isAwaited;
    try {
      if (reply) reply(body as string);
      else transport.send(body, isText ? undefined : packet.transfer);
    } catch (error) {
      if (!isText) throw packet.drop(error);
      throw error instanceof RpcError ? error : new RpcError('DISCONNECTED', `The transport could not send: ${error}`);
    }
    trace('out', body);
  }

  /** A queued message must not see later changes to the buffers and dates in it. */
  function capture(packet: Packet): Packet {
    if (isString(packet)) return packet;
    try {
      const [body, transfer] = clone([packet.body, packet.transfer] as const, { transfer: packet.transfer });
      return { ...packet, body, transfer };
    } catch (error) {
      throw packet.drop(error);
    }
  }

  return {
    queue,
    post,
    send(message) {
      if (isOpen) {
        const isAwaited = message.method === ITEMS || message.method === END;
        if (!isAwaited) flushItems();
        return post(encode(message, carries), isAwaited);
      }
      if (queue.size >= limits.calls) throw limitExceeded(`Queuing "${message.method}"`, 'calls', limits);
      queue.set(message.id ?? {}, capture(encode(message, carries)));
      transport.wake?.();
    },
    respond(message, reply, call) {
      flushItems();
      post(encode(message, reply && carries === 'clone' ? 'text' : carries, call), true, reply);
    },
    withdraw(key) {
      (queue.get(key) as RichPacket | undefined)?.drop?.();
      return queue.delete(key);
    },
    open(onFailure) {
      // Whatever is sent meanwhile joins the end of the queue, and this loop reaches it.
      for (const [key, packet] of queue) {
        queue.delete(key);
        try {
          post(packet);
        } catch (error) {
          onFailure(key, error);
        }
      }
      isOpen = true;
    },
    pause() {
      isOpen = false;
    },
  };
}
