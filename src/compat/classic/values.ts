import { RpcError } from '../../base/errors';
import { isFunction, isString, type Fields, type Handler } from '../../base/values';
import { HANDLER_FAILED } from '../../core/protocol';
import { stringify } from '../../core/values/json';

/** The value as it would be after a trip as JSON text, which is all that classic code has ever seen. */
export function asJson<T>(value: T): T {
  try {
    const text = stringify(value) as string | undefined;
    return text && JSON.parse(text);
  } catch (error) {
    throw new RpcError('UNSERIALIZABLE', `A classic call carries JSON only: ${error}`);
  }
}

/** Takes `success` and `error`, as many as were given, off the end of a stub's arguments. */
export function takeCallbacks(args: unknown[]): Handler[] {
  const callbacks: Handler[] = [];
  while (callbacks.length < 2 && isFunction(args[args.length - 1])) callbacks.unshift(args.pop() as Handler);
  return callbacks;
}

/* Old code may fail with any value as the message. JSON-RPC wants text there, so the error keeps what was given. */

export interface ClassicError extends RpcError {
  /** The arguments of `error(message, data)`, where the first was no text. */
  given?: { message: unknown; data?: unknown };
}

export function toClassicError(message: unknown, data: unknown, code: unknown): ClassicError {
  const number = typeof code === 'number' ? code : HANDLER_FAILED;
  if (isString(message) || message === undefined)
    return new RpcError(number, message ?? 'The handler failed.', asJson(data));
  const text = (message as Fields | null)?.message;
  const error = new RpcError(number, isString(text) ? text : 'The handler failed.', asJson(data ?? message));
  return Object.assign(error, { given: asJson({ message, data }) });
}
