import { createCoalescer } from '../base/coalesce';
import { RpcError } from '../base/errors';
import { listen, stopAll } from '../base/signals';
import { isObject, isString } from '../base/values';
import { rejectUndelivered } from '../core/envelope';
import { mayHaveLongId } from '../core/exact-ids';
import type { Message } from '../core/protocol';
import type { Link } from '../core/transport';
import { stringify } from '../core/values/json';

export const PROTOCOL_VERSION = 1;

// A turn's first messages leave at once: so few are not worth holding back.
const SENT_AT_ONCE = 2;

/** A message about the connection itself. Unknown types and fields are ignored, so later versions can add some. */
export interface Signal {
  xdm: number;
  type: string;
  channel?: string;
  host?: string;
  pass?: string;
  key?: string;
  can?: string[];
  version?: string;
  data?: unknown;
  /** Starts each string in `data` that stands for a function. */
  mark?: string;
  /** Counts the changes of `data`. */
  revision?: number;
  context?: object | undefined;
  reset?: boolean;
  label?: Label | undefined;
}

/** Sent after a message that the browser may fail to rebuild, since `messageerror` does not say which was lost. */
type Label = Pick<Message, 'id' | 'method' | 'rpc.refs' | 'rpc.risk'>;

export const isSignal = (value: unknown): value is Signal =>
  isObject(value) && typeof value.xdm === 'number' && isString(value.type);

/** A port between two of our own peers. It carries signals, coalesced JSON text, and cloned messages. */
export interface Pipe {
  send(message: string | object, transfer?: Transferable[]): void;
  signal(type: string, fields?: Partial<Signal>): void;
  flush(): void;
  /** Sends a last signal and stops listening. The port itself stays open. */
  end(signal?: string): void;
}

export function unreadable(named: unknown): RpcError {
  const what = isString(named) ? named : 'a message';
  return new RpcError('UNSERIALIZABLE', `The browser could not deliver ${what} to the other side; send plain data.`);
}

export function openPipe(
  endpoint: Endpoint,
  link: Pick<Link, 'receive' | 'messageSize' | 'complain'>,
  onSignal: (signal: Signal) => void,
  onUnreadable?: () => void,
): Pipe {
  const coalescer = createCoalescer((texts) => endpoint.post(bundle(texts)), SENT_AT_ONCE);
  const signal = (type: string, fields?: Partial<Signal>): void => send({ xdm: PROTOCOL_VERSION, type, ...fields });
  let lastWasUnreadable = false;

  function send(message: string | object, transfer: Transferable[] = []): void {
    if (isString(message)) return coalescer.send(message);
    coalescer.flush();
    endpoint.post(message, transfer);
    const { id, method, 'rpc.refs': references, 'rpc.risk': risk } = message as Label;
    if (risk) signal('label', { label: { id, method, 'rpc.refs': references, 'rpc.risk': risk } });
  }

  function explainLoss(label: Label): void {
    const what = label['rpc.risk'];
    if (!rejectUndelivered(label, unreadable(what), (message) => send(stringify(message)), link.receive))
      signal('unreadable', { data: what });
  }

  function onData(data: unknown): void {
    const followsLoss = lastWasUnreadable;
    lastWasUnreadable = false;
    if (isString(data)) for (const message of unbundle(data, link.messageSize)) link.receive(message, undefined, true);
    else if (!isSignal(data)) link.receive(data);
    else if (data.type === 'unreadable') link.complain?.(unreadable(data.data));
    else if (data.type !== 'label') onSignal(data);
    else if (followsLoss) explainLoss(Object(data.label));
  }

  const stop = endpoint.listen(onData, () => {
    lastWasUnreadable = true;
    onUnreadable?.();
  });
  return {
    send,
    signal,
    flush: coalescer.flush,
    end(type = 'bye') {
      stop();
      signal(type);
    },
  };
}

/** Separates messages that travel together. JSON text cannot contain it. */
const SEPARATOR = '\x1e';
const SEPARATORS = /* @__PURE__ */ new RegExp(SEPARATOR, 'g');

export const bundle = (texts: string[]): string => texts.join(SEPARATOR);

function countParts(bundle: string): number {
  let count = 1;
  for (let at = -1; (at = bundle.indexOf(SEPARATOR, at + 1)) >= 0;) count++;
  return count;
}

/** The messages in a bundle: parsed together where that is safe, which takes half the time, and else as texts. */
export function unbundle(bundle: string, maxLength: number): unknown[] {
  const count = countParts(bundle);
  if (count === 1) return [bundle];
  try {
    const messages: unknown[] =
      bundle.length > maxLength || mayHaveLongId(bundle) ? [] : JSON.parse(`[${bundle.replace(SEPARATORS, ',')}]`);
    // Two malformed texts can make one value, which swallows those between them.
    if (messages.length === count && messages.every(isObject)) return messages;
  } catch {
    // The peer answers for the one that is malformed, and serves the rest.
  }
  return bundle.split(SEPARATOR);
}

/** A MessagePort, a Worker, a worker's `self`, or their counterparts in Node's `worker_threads`. */
export interface PortLike {
  postMessage(message: unknown, transfer?: never): void;
}

/** The two things that every kind of port can do. */
export interface Endpoint {
  post(data: unknown, transfer?: Transferable[]): void;
  /** `onUnreadable` stands for a message that the browser could not rebuild on this side. Returns the remover. */
  listen(onData: (data: unknown) => void, onUnreadable: () => void): () => void;
}

export const endpointOf = (port: PortLike): Endpoint => ({
  post: (data, transfer) => (transfer ? port.postMessage(data, transfer as never) : port.postMessage(data)),
  listen(onData, onUnreadable) {
    const stops = [
      // An EventEmitter hands over the data itself.
      listen(port, 'message', 'addEventListener' in port ? (event: MessageEvent) => onData(event.data) : onData),
      listen(port, 'messageerror', onUnreadable),
    ];
    (port as Partial<MessagePort>).start?.();
    return () => stopAll(stops);
  },
});
