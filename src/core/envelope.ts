/* What can be known of a message, and done about it, without its params or result. */
import type { RpcError } from '../base/errors';
import { attempt } from '../base/promises';
import { isString, type Fields } from '../base/values';
import { isId, RELEASE, type Message, type WireReference } from './protocol';
import { toWireRefusal } from './wire-error';

/** A message with no payload. It is a response unless it has a `method`. */
export type Envelope = Pick<Message, 'id' | 'method' | 'rpc.refs'>;

// Characters at either end of a text in which its id and method are looked for.
const EDGE_LENGTH = 256;
// Room for as many references as the default limit admits.
const LONGEST_REFERENCES = 5_000_000;

export function referencesOf(message: Envelope): WireReference[] {
  const references = message['rpc.refs'];
  return Array.isArray(references)
    ? Object.values(references).filter((item) => Array.isArray(item) && typeof item[2] === 'number')
    : [];
}

/** For a message that nobody will read: gives back each reference that its sender counted. */
export function releaseReferences(message: Envelope, release: (id: number) => void): void {
  for (const [, kind, id] of referencesOf(message)) if (kind !== 'yours') release(id);
}

/** Gives nothing if the cut fell inside a member, so that this is not JSON. */
const parseMembers = (text: string): Fields | undefined => attempt(() => JSON.parse(text));

/** The members before the payload, and its own name with no value. */
function readHead(text: string): Fields | undefined {
  const [head] = /^\s*\{(?:"(?:[^"\\]|\\.)*"|[^[{"])*/.exec(text.slice(0, EDGE_LENGTH)) ?? [];
  return parseMembers(`${head}null}`);
}

/** The members after the payload. Each comma is tried, since a cut inside the payload does not parse. */
function readTail(text: string): Fields | undefined {
  const end = text.slice(-LONGEST_REFERENCES);
  const references = end.lastIndexOf('"rpc.refs":');
  const edge = text.slice(-EDGE_LENGTH);
  let members: Fields | undefined;
  for (const { index } of edge.matchAll(/,\s*"/g)) members ??= parseMembers(`{${edge.slice(index + 1)}`);
  return { ...(references >= 0 && parseMembers(`{${end.slice(references)}`)), ...members };
}

/** Reads the members around the payload of a text that is too long to parse. */
export function readEnvelope(text: string): Envelope {
  const members = { ...readHead(text), ...readTail(text) };
  const { method, 'rpc.refs': references } = members as Envelope;
  const id = isId(members.id) ? members.id : undefined;
  if (method === undefined && ('result' in members || 'error' in members)) return { id, 'rpc.refs': references };
  // JSON-RPC wants an error for a message that is neither a response nor a request.
  return isString(method) ? { id, method, 'rpc.refs': references } : { id: id ?? null, method: '' };
}

/**
 * For a message that is lost on its way: frees its references, and has its caller told, whichever side that is on.
 * Returns false for a notification, which has none.
 */
export function rejectUndelivered(
  envelope: Envelope,
  error: RpcError,
  toSender: (message: Message) => void,
  toReceiver: (message: Message) => void,
): boolean {
  const { id, method } = envelope;
  releaseReferences(envelope, (lost) => toSender({ jsonrpc: '2.0', method: RELEASE, params: [lost, 1] }));
  if (id === undefined) return false;
  const toCaller = method === undefined ? toReceiver : toSender;
  toCaller({ jsonrpc: '2.0', id, error: toWireRefusal(error) });
  return true;
}
