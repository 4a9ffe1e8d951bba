/* The style of xdm.js and easyXDM, as a thin adapter over a session. */
import { check, checkOptional } from '../../base/checks';
import { isFunction, isObject, type Fields } from '../../base/kinds';
import type { PeerApi } from '../../jsonrpc/options';
import type { Session } from '../../jsonrpc/session';
import type { Serializer } from '../old-wire/wire';
import { fromHandle, fromLocal, type Handle } from './handlers';
import { createStub } from './stubs';

/** The callback style of xdm.js and easyXDM. Values follow JSON's rules. */
export interface ClassicApi<Stubs extends string = string> {
  /** Each is called as `fn(...args, success, error)`, and answers by returning, throwing or calling back. */
  local?: Record<string, CallableFunction | { method: CallableFunction; scope?: unknown }>;
  /** Puts a stub of each name on the instance. */
  remote?: Record<Stubs, { namedParams?: boolean }>;
  /** Replaces dispatch: gets every request, and answers with `send({ id, result })` or `send({ id, error })`. */
  handle?: Handle;
  /** Replaces `JSON` on the legacy wire. */
  serializer?: Serializer;
}

/** Checks the classic options, and returns the `api` for the peer underneath. */
export function toPeerApi(api: PeerApi & ClassicApi): PeerApi {
  check(isObject(api as unknown), 'api', 'an object');
  checkOptional(api, 'object', ['local', 'remote']);
  checkOptional(api, 'function', ['handle']);
  const { handle, serializer } = api;
  check(
    !serializer || (isFunction(serializer.parse) && isFunction(serializer.stringify)),
    'serializer',
    'an object with parse and stringify',
  );
  return handle ? { ...api, methods: undefined, fallback: fromHandle(handle) } : api;
}

/** Exposes `local` and puts the stubs on `instance`. Returns the stubs' remover. */
export function installClassic(instance: object, session: Session, api: PeerApi & ClassicApi): () => void {
  const { defaults } = session.registry;
  for (const [name, entry] of Object.entries(api.local ?? {})) {
    const { method, scope } = isFunction(entry) ? { method: entry, scope: undefined } : (Object(entry) as Fields);
    // Old code passes whole objects as `local`, data members and all.
    if (isFunction(method)) defaults.set(name, fromLocal(method, scope));
  }
  if (api.handle) defaults.forEach((_, name) => name.startsWith('rpc.') || defaults.delete(name));

  const stubs = Object.entries(api.remote ?? {});
  for (const [name, options] of stubs) {
    const value = createStub(session, name, options?.namedParams, api.timeout ?? 0);
    Object.defineProperty(instance, name, { value, configurable: true, enumerable: true, writable: true });
  }
  return () => stubs.forEach(([name]) => delete (instance as Fields)[name]);
}
