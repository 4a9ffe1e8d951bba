import { RpcError } from '../../base/errors';
import { isFunction, isObject, isString, isThenable, kindOf, randomId } from '../../base/values';
import { limitExceeded, type Limits } from '../options';
import type { Message, ReferenceKind, WireReference } from '../protocol';
import { takeTransferList, type ServedCall } from '../realm';
import { isStreamable } from '../streams/source';
import type { Transport } from '../transport';
import { JsonText, stringify, survivesJson } from './json';
import type { Exports, Imports } from './references';
import { isContainer, mapValue } from './walk';

/** A message that needed more than JSON.stringify. */
export interface RichPacket {
  body: string | object;
  transfer: Transferable[];
  /** It will never be sent: frees the references it made. */
  discard(): void;
  /** Sending threw: discards it, and returns an error that names the value to blame. */
  explain(error: unknown): RpcError;
}

export type Packet = string | RichPacket;
type Carries = Transport['carries'];

/** `call` is the one being answered, if `message` is a response. */
export type Encode = (message: Message, carries: Carries, call?: ServedCall) => Packet;

function referenceKind(value: unknown, kind: string): ReferenceKind | undefined {
  if (isFunction(value)) return 'function';
  if (isThenable(value)) return 'promise';
  // A directory handle is async iterable, but as a stream it would lose its methods. It is cloned instead.
  if (kind === 'FileSystemDirectoryHandle') return;
  if (isStreamable(value)) return 'stream';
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

export function canClone(value: unknown): boolean {
  try {
    structuredClone(value);
    return true;
  } catch {
    return false;
  }
}

/** Whether a value can go as plain JSON, with no references. */
export function fitsJson(encode: Encode, result: unknown): boolean {
  try {
    encode({ jsonrpc: '2.0', result }, 'json');
    return true;
  } catch {
    return false;
  }
}

/** Turns a message into what the transport takes, capturing its values as they are now. */
export function createEncoder(
  limits: Limits,
  exported: Pick<Exports, 'add' | 'release'>,
  imported: Pick<Imports, 'idOf'>,
): Encode {
  function checkSize(size: number, method?: string): void {
    if (size > limits.messageSize) throw limitExceeded(`A message for "${method}"`, 'messageSize', limits.messageSize);
  }

  function toText(message: Message, method?: string): string {
    let text: string;
    try {
      text = stringify(message);
    } catch (error) {
      // It is longer than any string can be.
      if (error instanceof RangeError) checkSize(Infinity, method);
      throw error;
    }
    checkSize(text.length, method);
    return text;
  }

  function encodeRich(
    message: Message,
    field: 'params' | 'result' | 'error',
    carries: Carries,
    call?: ServedCall,
  ): RichPacket {
    const method = message.method ?? call?.method;
    const references: WireReference[] = [];
    const moved = new Set<unknown>();
    const leaves: [value: unknown, description: string][] = [];
    let size = 0;

    const refuse = (problem: string): RpcError =>
      new RpcError('UNSERIALIZABLE', `Cannot send "${method}": ${problem}.`);

    function discard(): void {
      for (const [, kind, id] of references) if (kind !== 'yours') exported.release(id, 1);
    }

    function explain(error: unknown): RpcError {
      discard();
      if (error instanceof RpcError) return error;
      const uncloneable = leaves.find(([value]) => !moved.has(value) && !canClone(value));
      return refuse(uncloneable ? `${uncloneable[1]} cannot be cloned; send plain data` : String(error));
    }

    function replace(value: unknown, kind: string, where: () => string, parent: unknown): unknown {
      if (isString(value)) {
        checkSize((size += value.length), method);
        return value;
      }
      takeTransferList(value)?.forEach((item) => moved.add(item));
      const reference = !moved.has(value) && referenceKind(value, kind);
      if (reference && carries !== 'json') {
        // A fresh random placeholder cannot be mistaken for the user's data.
        const placeholder = randomId();
        const theirId = imported.idOf(value);
        references.push([
          placeholder,
          theirId ? 'yours' : reference,
          theirId ?? exported.add(value as object, reference, where(), call),
        ]);
        return placeholder;
      }
      if (carries !== 'clone' && (reference || !fitsText(value, kind, parent))) {
        throw refuse(`${where()} (${reference || (kind === 'number' ? value : kind)}) does not fit a JSON transport`);
      }
      if (kind === 'symbol' || (isObject(value) && !isContainer(kind))) leaves.push([value, `${where()} (${kind})`]);
      return value;
    }

    try {
      const body = { ...message, [field]: mapValue(message[field], field, limits.depth, replace) };
      if (references.some(([, kind]) => kind === 'stream')) body['rpc.window'] = limits.streamWindow;
      const risky = leaves.filter(([value]) => isRisky(value)).slice(0, 3);
      if (risky.length) body['rpc.risk'] = `${risky.map(([, description]) => description).join(' or ')} of "${method}"`;
      if (references.length) body['rpc.refs'] = references;
      return {
        body: carries === 'clone' ? body : toText(body, method),
        transfer: [...moved] as Transferable[],
        discard,
        explain,
      };
    } catch (error) {
      throw explain(error);
    }
  }

  return (message, carries, call) => {
    const isRequest = message.method !== undefined;
    const field = isRequest ? 'params' : message.error ? 'error' : 'result';
    const value = message[field];
    if (value instanceof JsonText) return `{"jsonrpc":"2.0","method":"${message.method}","params":${value.text}}`;
    return value === undefined || survivesJson(value, limits, isRequest)
      ? toText(message, message.method ?? call?.method)
      : encodeRich(message, field, carries, call);
  };
}
