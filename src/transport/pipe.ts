import { createCoalescer } from '../base/coalesce';
import { RpcError } from '../base/errors';
import { attempt } from '../base/promises';
import { isObject, isString } from '../base/values';
import { rejectUndelivered } from '../core/envelope';
import type { Link } from '../core/link';
import type { Message } from '../core/protocol';
import { stringify } from '../core/values/json';

export const PROTOCOL_VERSION = 1;

/** Separates messages that travel together. JSON text cannot contain it. */
const SEPARATOR = '\x1e';
const SEPARATORS = /* @__PURE__ */ new RegExp(SEPARATOR, 'g');
// An id that parsing may round. The peer must see its text.
const LONG_ID = /"id"\s*:\s*-?[\d.]{16}/;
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
  /** Takes what came on the port. */
  onData(data: unknown): void;
  /** A message came that the browser could not rebuild on this side. */
  onUnreadable(): void;
}

export function unreadable(named: unknown): RpcError {
  const what = isString(named) ? named : 'a message';
  return new RpcError('UNSERIALIZABLE', `The browser could not deliver ${what} to the other side; send plain data.`);
}

function countParts(bundle: string): number {
  let count = 1;
  for (let at = -1; (at = bundle.indexOf(SEPARATOR, at + 1)) >= 0;) count++;
  return count;
}

/** The messages in a bundle: parsed together where that is safe, which takes half the time, and else as texts. */
function unbundle(bundle: string, maxLength: number): unknown[] {
  const count = countParts(bundle);
  if (count === 1) return [bundle];
  const isSafe = bundle.length <= maxLength && !LONG_ID.test(bundle);
  const messages = isSafe && attempt((): unknown[] => JSON.parse(`[${bundle.replace(SEPARATORS, ',')}]`));
  // Two malformed texts can make one value, which swallows those between them. The peer answers for each by itself.
  return messages && messages.length === count && messages.every(isObject) ? messages : bundle.split(SEPARATOR);
}

export function createPipe(
  post: (data: unknown, transfer: Transferable[]) => void,
  link: Pick<Link, 'receive' | 'messageSize' | 'complain'>,
  onSignal: (signal: Signal) => void,
): Pipe {
  const coalescer = createCoalescer((texts) => post(texts.join(SEPARATOR), []), SENT_AT_ONCE);
  const signal = (type: string, fields?: Partial<Signal>): void => send({ xdm: PROTOCOL_VERSION, type, ...fields });
  let lastWasUnreadable = false;

  function send(message: string | object, transfer: Transferable[] = []): void {
    if (isString(message)) return coalescer.send(message);
    coalescer.flush();
    post(message, transfer);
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

  return { send, signal, flush: coalescer.flush, onData, onUnreadable: () => void (lastWasUnreadable = true) };
}
