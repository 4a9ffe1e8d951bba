/* The style of xdm.js and easyXDM, as a thin adapter over a session. */
import { checkOptional } from '../../base/checks';
import { report } from '../../base/errors';
import { isFunction, isObject, type Fields } from '../../base/values';
import type { Part } from '../../connection/feature';
import type { ClassicApi, ClassicStub, RpcApi } from '../../connection/types';
import type { Registry } from '../../core/methods';
import type { Session } from '../../core/session';
import { fromHandle, fromLocal } from './handlers';
import { asJson, takeCallbacks, type ClassicError } from './values';

function exposeLocal({ defaults }: Registry, local: ClassicApi['local']): void {
  for (const [name, entry] of Object.entries(local ?? {})) {
    const { method, scope } = isFunction(entry) ? { method: entry, scope: undefined } : (Object(entry) as Fields);
    // Old code passes whole objects as `local`, data members and all.
    if (isFunction(method)) defaults.set(name, fromLocal(method, scope));
  }
}

/** Returns their remover. */
function addStubs(rpc: object, session: Session, { remote, timeout }: RpcApi, isOldWire: boolean): () => void {
  const stubs = Object.entries(remote ?? {});
  for (const [name, options] of stubs) {
    const value = createStub(session, name, { namedParams: options?.namedParams, timeout: timeout ?? 0, isOldWire });
    Object.defineProperty(rpc, name, { value, configurable: true, enumerable: true, writable: true });
  }
  return () => stubs.forEach(([name]) => delete (rpc as Fields)[name]);
}

/** `local`, `remote` and `handle`. List it last: they replace the methods of other parts. */
export const classicStyle: Part = (plan) => {
  const { api } = plan;
  checkOptional(api, 'object', ['local', 'remote']);
  checkOptional(api, 'function', ['handle']);
  if (api.handle) plan.api = { ...api, methods: undefined, fallback: fromHandle(api.handle) };

  return (session, rpc) => {
    const { defaults } = session.registry;
    exposeLocal(session.registry, api.local);
    if (api.handle) defaults.forEach((_, name) => name.startsWith('rpc.') || defaults.delete(name));
    return addStubs(rpc, session, api, !!plan.dialect);
  };
};

export interface StubOptions {
  namedParams: unknown;
  timeout: number;
  isOldWire: boolean;
}

export function createStub(
  session: Session,
  method: string,
  { namedParams, timeout, isOldWire }: StubOptions,
): ClassicStub {
  function toParams(args: unknown[]): unknown {
    const values = asJson(args);
    return namedParams && values.length === 1 && isObject(values[0]) ? values[0] : values;
  }

  function describe({ code, message, data, given }: ClassicError): object {
    if (isOldWire && given) return { code, ...given };
    return data === undefined ? { code, message } : { code, message, data };
  }

  const call = async (args: unknown[]): Promise<unknown> =>
    asJson(await session.call(method, toParams(args), { timeout }));

  return (...args) => {
    const [success, error] = takeCallbacks(args);
    if (!success) return session.notify(method, toParams(args));
    call(args)
      .then(success, (failure) => error?.(describe(failure)))
      .catch(report);
  };
}
