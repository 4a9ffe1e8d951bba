/* What can be known of a message, and done about it, without its params or result. */
import type { RpcError } from '../base/errors';
import { RELEASE, type Message, type WireReference } from './message';
import { toWireRefusal } from './wire-error';

/** A message with no payload. It is a response unless it has a `method`. */
export type Envelope = Pick<Message, 'id' | 'method' | 'rpc.refs'>;

// Characters at either end of a text in which its id and method are looked for.
const RIM = 256;
// Room for as many references as the default limit admits.
const LONGEST_REFERENCES = 5_000_000;

export function referencesOf(message: Envelope): WireReference[] {
  const references = message['rpc.refs'];
  return Array.isArray(references)
    ? references.filter((item) => Array.isArray(item) && typeof item[2] === 'number')
    : [];
}

function readReferences(text: string): WireReference[] | undefined {
  const end = text.slice(-LONGEST_REFERENCES);
  const start = end.lastIndexOf('"rpc.refs":');
  try {
    if (start >= 0) return (JSON.parse(`{${end.slice(start)}`) as Message)['rpc.refs'];
  } catch {
    // The brackets do not balance, so that name is a part of the payload.
  }
}

/** Reads the members around the payload of a text that is too long to parse. */
export function readEnvelope(text: string): Envelope {
  const rim = `${/^\s*\{[^[{]*/.exec(text.slice(0, RIM))}${/[^\]}]*}\s*$/.exec(text.slice(-RIM))}`;
  const [, number, string] = /"id"\s*:\s*(?:(-?\d+(?:\.\d+)?)|"([^"\\]*)")/.exec(rim) ?? [];
  const [isRequest, method = ''] = /"method"\s*:\s*(?:"([^"]*))?/.exec(rim) ?? [];
  const id = number ? Number(number) : string;
  const references = { 'rpc.refs': readReferences(text) };
  if (/"(result|error)"\s*:/.test(rim)) return { id, ...references };
  // What is neither must still be answered, as an invalid request is.
  return { id: isRequest ? id : (id ?? null), method, ...references };
}

/**
 * For a message that is lost on its way: frees its references, and has its caller told, whichever side that is on.
 * Returns false for a notification, which has none.
 */
export function turnBack(
  envelope: Envelope,
  error: RpcError,
  toSender: (message: Message) => void,
  toReceiver: (message: Message) => void,
): boolean {
  const { id, method } = envelope;
  for (const [, kind, reference] of referencesOf(envelope))
    if (kind !== 'yours') toSender({ jsonrpc: '2.0', method: RELEASE, params: [reference, 1] });
  if (id === undefined) return false;
  const toCaller = method === undefined ? toReceiver : toSender;
  toCaller({ jsonrpc: '2.0', id, error: toWireRefusal(error) });
  return true;
}
