import { later } from '../../base/promises';
import { isObject, isString, type Fields } from '../../base/values';
import { CANCEL, METHOD_NOT_FOUND, type WireError } from '../../core/protocol';
import { stringify } from '../../core/values/json';
import { DETAILS, toWireError } from '../../core/wire-error';
import type { WireLink } from '../../transport/window/connection';
import { toClassicError } from '../classic/values';
import type { Serializer } from '../options';
import type { Translator } from './wire';

// What the features of two new peers say to each other. An old peer might hand it to the program.
const BETWEEN_FEATURES = /^rpc\.(?!socket|hub|reflect)/;

function toOldError({ code, message, data }: WireError): object {
  const details = (data as Record<string, Fields> | null | undefined)?.[DETAILS];
  return { code, ...((details?.given as object) ?? { message, data: details ? details.data : data }) };
}

function fromOldError(error: unknown): unknown {
  if (!isObject(error) || isString(error.message)) return error;
  return toWireError(toClassicError(error.message, error.data, error.code), () => true);
}

/** Translates between strict JSON-RPC and what old peers say and tolerate. */
export function createTranslator({ log, receive }: WireLink, serializer?: Serializer): Translator {
  let isOldPeer = true;
  return {
    toPayload(text) {
      const message = JSON.parse(text) as Fields;
      // Old peers throw on a reply that they did not ask for, and cannot cancel.
      if (message.id === null || message.method === CANCEL) return;
      if (BETWEEN_FEATURES.test(`${message.method}`)) {
        const error = { code: METHOD_NOT_FOUND, message: 'Method not found' };
        return void (message.id && later(() => receive({ jsonrpc: '2.0', id: message.id, error })));
      }
      if (message.method) message.params ??= [];
      if (message.error && isOldPeer) message.error = toOldError(message.error as WireError);
      return serializer ? serializer.stringify(message) : stringify(message);
    },
    fromPayload(payload) {
      let parsed: unknown;
      try {
        parsed = (serializer ?? JSON).parse(payload);
      } catch (error) {
        log('ignored', payload, error);
      }
      if (!isObject(parsed)) return;
      // This library, which may be on this wire too, writes that member first. The old ones write it last.
      isOldPeer = Object.keys(parsed)[0] !== 'jsonrpc';
      const { id, method, params, result, error } = parsed;
      // They take id 0 for a notification, send a lone named parameter bare, and leave out an empty result.
      const body = method
        ? { method, params: isObject(params) || params === undefined ? params : [params] }
        : { result, error: fromOldError(error) };
      // Passed on as text, so that the size limit applies.
      return stringify({
        jsonrpc: '2.0',
        id: id || undefined,
        ...body,
        ...(!method && result === undefined && { result: null, 'rpc.void': true }),
      });
    },
  };
}
