/* The style of xdm.js and easyXDM, as a thin adapter over a session. */
import { checkOptional } from '../../base/checks';
import { isFunction, type Fields } from '../../base/values';
import type { Registry } from '../../jsonrpc/registry';
import type { Session } from '../../core/session';
import type { ClassicApi, RpcApi } from '../../connection/types';
import type { Part } from '../../connection/feature';
import { fromHandle, fromLocal } from './handlers';
import { createStub } from '../../parts/both/classic/stubs';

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
