import { RpcError } from '../base/errors';
import { isObject, isRecord, isString, kindOf, type Fields } from '../base/values';
import { HANDLER_FAILED, INTERNAL_ERROR, type WireError } from './protocol';

// JSON-RPC gives an error only `code`, `message` and `data`, so the rest travels inside `data`.
export const DETAILS = 'rpc.error';
const REFUSAL = 'rpc.code';
// Causes can form a cycle.
const MOST_CAUSES = 8;
// An HTTP client's error holds the request, with its credentials. So no field crosses unless it is listed.
const PUBLIC_FIELDS = ['name', 'message', 'code'];
// An RpcError is made to cross. `given` is what classic code passed to its `error` callback.
const CHOSEN_FIELDS = ['data', 'remoteCode', 'given'];
const BARE_FIELDS = ['name', 'message', 'code', 'data', 'stack'];
const REPLACEABLE_FIELDS = ['name', 'data', 'cause', 'stack'];

const isError = (value: unknown): value is Error & Fields => value instanceof Error || kindOf(value) === 'Error';

/** Describes what a handler threw. With `debug`, all of its fields go, except those that cannot cross. */
export function toWireError(thrown: unknown, canCarry: (value: unknown) => boolean, debug?: boolean): WireError {
  const carried = (value: unknown): unknown => (canCarry(value) ? value : undefined);

  function keysOf(error: Fields): string[] {
    if (debug) return [...PUBLIC_FIELDS, ...Object.keys(error), 'cause', 'stack'];
    return [
      ...PUBLIC_FIELDS.filter((key) => !isObject(error[key])),
      ...(error instanceof RpcError ? CHOSEN_FIELDS : []),
    ];
  }

  function describe(error: Fields, depth: number): Fields {
    const details = Object.create(null) as Fields;
    for (const key of keysOf(error)) {
      const value = error[key];
      const copy = isError(value) ? (depth < MOST_CAUSES ? describe(value, depth + 1) : undefined) : carried(value);
      if (copy !== undefined) details[key] = copy;
    }
    return details;
  }

  if (!isObject(thrown)) return { code: HANDLER_FAILED, message: String(thrown), data: carried(thrown) };
  const details = describe(thrown, 0);
  const hasOwnCode = thrown instanceof RpcError && Number.isInteger(thrown.code);
  const isBare =
    hasOwnCode && thrown.name === 'RpcError' && Object.keys(details).every((key) => BARE_FIELDS.includes(key));
  return {
    code: hasOwnCode ? (thrown.code as number) : HANDLER_FAILED,
    message: isString(thrown.message) ? thrown.message : 'The handler failed.',
    data: isBare ? details.data : { [DETAILS]: details },
  };
}

/** For an error that must go on over a narrower transport. As above, it loses only the fields that cannot cross. */
export function narrowWireError(error: WireError, canCarry: (value: unknown) => boolean): WireError {
  function narrow(value: unknown, depth: number): unknown {
    if (canCarry(value)) return value;
    if (!isRecord(value) || depth > MOST_CAUSES) return;
    const isDetails = (key: string): boolean => key === DETAILS || key === 'cause';
    const entries = Object.entries(value).filter(([key, field]) => isDetails(key) || canCarry(field));
    return Object.fromEntries(entries.map(([key, field]) => [key, narrow(field, depth + 1)]));
  }

  return { ...error, data: narrow(error.data, 0) };
}

/** The library, not a handler, refused the call. The caller gets the same string code as for a local refusal. */
export function toWireRefusal({ code, message }: RpcError): WireError {
  return { code: INTERNAL_ERROR, message, data: { [REFUSAL]: code } };
}

export function fromWireError(wire: unknown, method: string): RpcError {
  const { code, message, data } = Object(wire) as Partial<WireError>;
  const { [DETAILS]: details, [REFUSAL]: refusal } = Object(data) as Fields;
  let text = isString(message) ? message : `"${method}" failed.`;
  if (text === 'Method not found') text += `: the other side does not expose "${method}".`;
  if (refusal === 'UNSERIALIZABLE' || refusal === 'LIMIT_EXCEEDED') return new RpcError(refusal, text);

  const error = new RpcError(typeof code === 'number' ? code : INTERNAL_ERROR, text, details ?? data);
  for (const [key, value] of Object.entries(isObject(details) ? details : {})) {
    // Keys come from the wire: none may shadow a method, reach the prototype or forge the code.
    if (!(key in error) || REPLACEABLE_FIELDS.includes(key)) (error as unknown as Fields)[key] = value;
  }
  const { code: ownCode = error.code } = Object(details) as Fields;
  return ownCode === error.code ? error : Object.assign(error, { remoteCode: ownCode });
}
