import { RpcError } from '../../base/errors';
import { attempt } from '../../base/promises';
import { clone, isFunction, isObject, isString, isThenable, kindOf, randomId } from '../../base/values';
import { releaseReferences } from '../envelope';
import type { Transport } from '../link';
import { limitExceeded, type Limits } from '../options';
import type { Message, ReferenceKind, WireReference } from '../protocol';
import { realm, type ServedCall } from '../realm';
import { isStreamable } from '../streams/source';
import { stringify, survivesJson } from './json';
import type { Lender } from './references';
import { isContainer, mapValue } from './walk';

/** A message that needed more than JSON.stringify. */
export interface RichPacket {
  body: string | object;
  transfer: Transferable[];
  /** It will never be sent: frees the references that it made. Gives an error that names the value to blame for `cause`. */
  drop(cause?: unknown): RpcError;
}

export type Packet = string | RichPacket;

/** `call` is the one being answered, if `message` is a response. */
export type Encode = (message: Message, carries: Transport['carries'], call?: ServedCall) => Packet;

function referenceKind(value: unknown, kind: string): ReferenceKind | undefined {
  if (isFunction(value)) return 'function';
  if (isThenable(value)) return 'promise';
  // A directory handle is async iterable, but as a stream it would lose its methods. It is cloned instead.
  if (isStreamable(value) && kind !== 'FileSystemDirectoryHandle') return 'stream';
}

function fitsText(value: unknown, kind: string, parent: unknown): boolean {
  if (kind === 'number') return Number.isFinite(value);
  // A missing property reads as undefined too, but an array item would turn into null.
  if (kind === 'undefined') return !Array.isArray(parent);
  if (kind === 'Array') return Object.keys(value as unknown[]).length >= (value as unknown[]).length;
  return value === null || ['string', 'boolean', 'Object'].includes(kind);
}

// A receiver can always rebuild these. A WebAssembly.Module or a shared buffer, for example, is bound to its process.
const ALWAYS_READABLE = ['Date', 'RegExp', 'ArrayBuffer', 'Blob', 'File', 'MessagePort'];

const isRisky = (value: unknown): boolean =>
  !ALWAYS_READABLE.includes(kindOf(ArrayBuffer.isView(value) ? value.buffer : value));

export const canClone = (value: unknown): boolean => !!attempt(() => clone([value]));

/** Whether a value can go as plain JSON, with no references. */
export const fitsJson = (encode: Encode, result: unknown): boolean =>
  !!attempt(() => encode({ jsonrpc: '2.0', result }, 'json'));

/** Turns a message into what the transport takes, capturing its values as they are now. With no `lender`, it knows no references. */
export function createEncoder(limits: Limits, lender?: Lender): Encode {
  function checkSize(size: number, method?: string): void {
    if (size > limits.messageSize) throw limitExceeded(`A message for "${method}"`, 'messageSize', limits);
  }

  function toText(message: Message, method?: string): string {
    try {
      const text = stringify(message);
      checkSize(text.length, method);
      return text;
    } catch (error) {
      // It is longer than any string can be.
      if (error instanceof RangeError) checkSize(Infinity, method);
      throw error;
    }
  }

  function encodeRich(
    field: 'params' | 'result' | 'error',
    ...[message, carries, call]: Parameters<Encode>
  ): RichPacket {
    const method = message.method ?? call?.method;
    const references: WireReference[] = [];
    const moved = new Set<unknown>();
    const leaves: [value: unknown, description: string][] = [];
    const { transferLists } = realm();
    let size = 0;

    const refuse = (problem: unknown): RpcError =>
      new RpcError('UNSERIALIZABLE', `Cannot send "${method}": ${problem}.`);

    function drop(cause?: unknown): RpcError {
      releaseReferences({ 'rpc.refs': references }, (id) => lender?.release(id, 1));
      if (cause instanceof RpcError) return cause;
      const uncloneable = !!cause && leaves.find(([value]) => !moved.has(value) && !canClone(value));
      return refuse(uncloneable ? `${uncloneable[1]} cannot be cloned; send plain data` : cause);
    }

    function replace(value: unknown, kind: string, where: () => string, parent: unknown): unknown {
      if (isString(value)) {
        checkSize((size += value.length), method);
        return value;
      }
      transferLists.get(value as object)?.forEach((item) => moved.add(item));
      transferLists.delete(value as object);
      const reference = !moved.has(value) && referenceKind(value, kind);
      if (reference && lender && carries !== 'json') {
        // A fresh random placeholder cannot be mistaken for the user's data.
        const placeholder = randomId();
        references.push([placeholder, ...lender.lend(value as object, reference, where(), call)]);
        return placeholder;
      }
      if (carries !== 'clone' && (reference || !fitsText(value, kind, parent)))
        throw refuse(`${where()} (${reference || (kind === 'number' ? value : kind)}) does not fit a JSON transport`);
      if (kind === 'symbol' || (isObject(value) && !isContainer(kind))) leaves.push([value, `${where()} (${kind})`]);
      return value;
    }

    try {
      const body = { ...message, [field]: mapValue(message[field], field, limits.depth, replace) };
      const risky = leaves.flatMap(([value, description]) => (isRisky(value) ? description : []));
      if (references.some(([, kind]) => kind === 'stream')) body['rpc.window'] = limits.streamWindow;
      if (risky.length) body['rpc.risk'] = `${risky.slice(0, 3).join(' or ')} of "${method}"`;
      if (references.length) body['rpc.refs'] = references;
      return { body: carries === 'clone' ? body : toText(body, method), transfer: [...moved] as Transferable[], drop };
    } catch (error) {
      throw drop(error);
    }
  }

  return (message, carries, call) => {
    const isRequest = message.method !== undefined;
    const field = isRequest ? 'params' : message.error ? 'error' : 'result';
    const value = message[field];
    return value === undefined || survivesJson(value, limits, isRequest)
      ? toText(message, message.method ?? call?.method)
      : encodeRich(field, message, carries, call);
  };
}
