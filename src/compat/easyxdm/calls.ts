/*
 * easyXDM's calls. They do not go through a `Peer`, whose promises would change what programs can see: here a callback
 * runs within the message's event, its throw reaches `window.onerror`, and nothing times out or fails on `destroy`.
 */
import { isFunction, isObject, type Fields, type Handler } from '../../base/values';
import { HANDLER_FAILED, METHOD_NOT_FOUND } from '../../core/protocol';
import { takeCallbacks } from '../classic/values';
import type { ClassicApi, ClassicStub } from '../options';
import { getJSONObject } from './helpers';

export interface Calls {
  createStub(method: string, namedParams?: boolean): ClassicStub;
  receive(text: string): void;
}

function findMethod(local: ClassicApi['local'] = {}, name: string): { method?: unknown; scope?: unknown } {
  const entry = local?.[name];
  if (!isFunction(entry)) return Object(entry);
  return Object.prototype.hasOwnProperty.call(local, name) ? { method: entry } : {};
}

export function createCalls(api: ClassicApi, post: (text: string) => void): Calls {
  const serializer = api.serializer ?? getJSONObject();
  const callbacks = new Map<string, Handler[]>();
  let lastId = 0;

  const send = (message: object): void => post(serializer.stringify({ ...message, jsonrpc: '2.0' }));

  function serve({ id, method: name, params }: Fields): void {
    const { method, scope } = findMethod(api.local, name as string);
    let isAnswered = !id;

    function answer(outcome: object): void {
      if (!isAnswered) send({ id, ...outcome });
      isAnswered = true;
    }

    const success = (result: unknown): void => answer({ result });
    const error = (message: unknown, data?: unknown): void =>
      answer({ error: { code: HANDLER_FAILED, message, data: data || undefined } });

    if (!isFunction(method)) return answer({ error: { code: METHOD_NOT_FOUND, message: 'Procedure not found.' } });
    try {
      const result = method.call(scope, ...(Array.isArray(params) ? params : [params]), success, error);
      if (result !== undefined) success(result);
    } catch (thrown) {
      error((thrown as Error | undefined)?.message);
    }
  }

  function settle({ id, result, error }: Fields): void {
    const [onSuccess, onError] = callbacks.get(`${id}`) ?? [];
    callbacks.delete(`${id}`);
    if (error) onError?.(error);
    else onSuccess?.(result);
  }

  return {
    createStub:
      (method, namedParams) =>
      (...args) => {
        const given = takeCallbacks(args);
        const id = given.length ? ++lastId : undefined;
        if (id) callbacks.set(`${id}`, given);
        send({ method, params: namedParams && args.length === 1 ? args[0] : args, ...(id && { id }) });
      },
    receive(text) {
      const message: unknown = serializer.parse(text);
      if (!isObject(message)) return;
      if (!message.method) settle(message);
      else if (api.handle) api.handle(message as never, send);
      else serve(message);
    },
  };
}
