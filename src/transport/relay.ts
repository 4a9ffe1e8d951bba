import { report, RpcError } from '../base/errors';
import { noop } from '../base/promises';
import { isObject, isString, kindOf } from '../base/values';
import { readEnvelope, rejectUndelivered, type Envelope } from '../core/envelope';
import type { Transport } from '../core/link';
import { DEFAULT_LIMITS, limitExceeded } from '../core/options';
import type { Message } from '../core/protocol';
import { createEncoder, fitsJson } from '../core/values/encode';
import { stringify } from '../core/values/json';
import { mapValue } from '../core/values/walk';
import { narrowWireError } from '../core/wire-error';

interface Side {
  transport: Transport;
  /** Holds messages until the side opens. */
  waiting?: unknown[];
}

const TRANSFERABLE = ['ArrayBuffer', 'OffscreenCanvas', 'ReadableStream', 'WritableStream', 'TransformStream'];

/** Ports and streams that were transferred to us can only go on the same way. */
function transferablesIn(message: unknown, depth: number): Transferable[] {
  const found: Transferable[] = [];
  mapValue(message, 'message', depth + 1, (value) => {
    if (value instanceof MessagePort || TRANSFERABLE.includes(kindOf(value))) found.push(value as Transferable);
    return value;
  });
  return found;
}

/**
 * Joins two transports, so that the peers at their far ends talk as if directly. When either end goes away,
 * both transports are closed, which rejects the other end's calls, and `onEnd` is called.
 *
 * @returns A function that ends the relay without calling `onEnd`.
 */
export function relay(first: Transport, second: Transport, onEnd?: () => void): () => void {
  const limits = DEFAULT_LIMITS;
  const encode = createEncoder(limits);
  const started: Transport[] = [];
  let hasEnded = false;

  function stop(): void {
    hasEnded = true;
    for (const transport of started.splice(0)) transport.close();
  }

  function end(): void {
    if (hasEnded) return;
    stop();
    onEnd?.();
  }

  function toText(message: Message): string {
    const packet = encode(message, 'json');
    return isString(packet) ? packet : (packet.body as string);
  }

  function send(message: unknown, { transport }: Side): void {
    if (isString(message)) return transport.send(message);
    if (transport.carries === 'clone') return transport.send(message as object, transferablesIn(message, limits.depth));
    if (!isObject(message) || Array.isArray(message)) return transport.send(stringify(message));
    const { error } = message as Partial<Message>;
    const narrowed = isObject(error)
      ? { ...message, error: narrowWireError(error, (value) => fitsJson(encode, value)) }
      : message;
    transport.send(toText(narrowed as unknown as Message));
  }

  function refuse(message: unknown, error: RpcError, from: Side, to: Side): void {
    const envelope = isString(message) ? readEnvelope(message) : (Object(message) as Envelope);
    const sendTo = (side: Side) => (answer: Message) => side.waiting ?? side.transport.send(stringify(answer));
    if (!rejectUndelivered(envelope, error, sendTo(from), sendTo(to))) report(error);
  }

  function forward(message: unknown, from: Side, to: Side): void {
    // A window transport notices that its other side has gone only when it is woken.
    if (!hasEnded) to.transport.wake?.();
    if (hasEnded) return;
    try {
      if (!to.waiting) return send(message, to);
      if (to.waiting.length >= limits.calls) throw limitExceeded('The queue of the relay', 'calls', limits);
      to.waiting.push(message);
    } catch (error) {
      if (error instanceof RpcError) refuse(message, error, from, to);
      else end();
    }
  }

  function start(side: Side, other: Side): void {
    started.push(side.transport);
    side.transport.start({
      open() {
        const { waiting } = side;
        // A second opening means a new peer, which must not inherit the old one's calls.
        if (!waiting) return end();
        delete side.waiting;
        for (const message of waiting) forward(message, other, side);
      },
      receive(message: unknown) {
        if (!side.waiting) forward(message, side, other);
      },
      disconnect: () => side.waiting ?? end(),
      fail: end,
      close: end,
      // Text is passed on as it is, so no transport need parse it.
      messageSize: 0,
      log: noop,
    });
    // A transport can be closed only once it has started.
    if (hasEnded) stop();
  }

  const sides: [Side, Side] = [
    { transport: first, waiting: [] },
    { transport: second, waiting: [] },
  ];
  start(sides[0], sides[1]);
  start(sides[1], sides[0]);
  return stop;
}
