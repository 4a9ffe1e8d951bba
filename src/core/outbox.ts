import { RpcError } from '../base/errors';
import { clone, isString } from '../base/values';
import { limitExceeded } from './options';
import { END, ITEMS, type Id, type Message, type Reply } from './protocol';
import type { ServedCall } from './realm';
import type { Transport } from './transport';
import type { Encode, Packet } from './values/encode';

/** Everything that leaves goes through here, in order. */
export interface Outbox {
  /** Sends a request or notification, or queues it until the link opens. Throws if it cannot be sent. */
  send(message: Message): void;
  respond(message: Message, reply?: Reply, call?: ServedCall): void;
  holds(id: Id): boolean;
  /** Takes a request out of the queue. False if it has already left. */
  withdraw(id: Id): boolean;
  /** Sends the queue, and from then on sends at once. */
  open(onFailure: (id: unknown, error: unknown) => void): void;
  pause(): void;
  clear(): void;
  size(): number;
}

export function createOutbox(
  transport: Transport,
  encode: Encode,
  limit: number,
  trace: (body: unknown) => void,
  flushItems: () => void,
): Outbox {
  // Requests are keyed by id, so that one that times out is never sent.
  const queue = new Map<unknown, Packet>();
  let isOpen = false;
  let lastWasAwaited = false;

  function post(packet: Packet, reply?: Reply): void {
    const isText = isString(packet);
    const body = isText ? packet : packet.body;
    try {
      if (reply) reply(body as string);
      else transport.send(body, isText ? undefined : packet.transfer);
    } catch (error) {
      if (!isText) throw packet.explain(error);
      throw error instanceof RpcError ? error : new RpcError('DISCONNECTED', `The transport could not send: ${error}`);
    }
    trace(body);
  }

  /** A queued message must not see later changes to the buffers and dates in it. */
  function capture(packet: Packet): Packet {
    if (isString(packet)) return packet;
    try {
      const [body, transfer] = clone([packet.body, packet.transfer] as const, { transfer: packet.transfer });
      return { ...packet, body, transfer };
    } catch (error) {
      throw packet.explain(error);
    }
  }

  function withdraw(key: unknown): boolean {
    const packet = queue.get(key);
    if (packet && !isString(packet)) packet.discard();
    return queue.delete(key);
  }

  return {
    send(message) {
      if (isOpen) {
        const isAwaited = message.method === ITEMS || message.method === END;
        if (!isAwaited) flushItems();
        const packet = encode(message, transport.carries);
        // Code awaiting a response or an item must resume before a later request runs, so the two may not arrive
        // together.
        if (lastWasAwaited && !isAwaited) transport.flush?.();
        lastWasAwaited = isAwaited;
        post(packet);
      } else {
        if (queue.size >= limit) throw limitExceeded(`Queuing "${message.method}"`, 'calls', limit);
        queue.set(message.id ?? {}, capture(encode(message, transport.carries)));
        transport.wake?.();
      }
    },
    respond(message, reply, call) {
      flushItems();
      lastWasAwaited = true;
      post(encode(message, reply && transport.carries === 'clone' ? 'text' : transport.carries, call), reply);
    },
    holds: (id) => queue.has(id),
    withdraw,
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
    clear: () => queue.forEach((_, key) => withdraw(key)),
    size: () => queue.size,
  };
}
