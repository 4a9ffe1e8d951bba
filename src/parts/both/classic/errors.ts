/* Old code may fail with any value as the message. JSON-RPC wants text there, so the error keeps what was given. */
import { RpcError } from '../../../base/errors';
import { isString, type Fields } from '../../../base/values';
import { HANDLER_FAILED } from '../../../jsonrpc/codes';
import { asJson } from '../../../compat/classic/values';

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
