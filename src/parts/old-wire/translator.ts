import { isObject, type Fields } from '../../base/kinds';
import { CANCEL } from '../../jsonrpc/message';
import { stringify } from '../../jsonrpc/values/json';
import type { Serializer } from '../../rpc/api';
import type { Line } from '../../transport/window/connection';
import type { Translator } from './wire';

/** Translates between strict JSON-RPC and what old peers say and tolerate. */
export function createTranslator({ log }: Line, serializer?: Serializer): Translator {
  return {
    toPayload(text) {
      const message = JSON.parse(text) as Fields;
      // Old peers throw on a reply that they did not ask for, and cannot cancel.
      if (message.id === null || message.method === CANCEL) return;
      if (message.method) message.params ??= [];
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
      const { id, method, params, result, error } = parsed;
      // They take id 0 for a notification, send a lone named parameter bare, and leave out an empty result.
      const body = method
        ? { method, params: isObject(params) || params === undefined ? params : [params] }
        : { result, error };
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
