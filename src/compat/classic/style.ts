/* The style of xdm.js and easyXDM, as a thin adapter over a connection. */
import { report } from '../../base/errors';
import { onAbort } from '../../base/signals';
import { filter, isFunction, isObject, type Fields, type Handler } from '../../base/values';
import type { Added, Additions, CreateRole, Side } from '../../connection/feature';
import type { PeerApi } from '../../core/options';
import type { ClassicApi, ClassicStub, RpcApi } from '../options';
import { fromHandle, fromLocal } from './handlers';
import { asJson, takeCallbacks, type ClassicError } from './values';

interface StubOptions {
  namedParams: unknown;
  timeout: number;
  isOldWire: boolean;
}

function createStub(side: Side, method: string, { namedParams, timeout, isOldWire }: StubOptions): ClassicStub {
  function toParams(args: unknown[]): unknown {
    const values = asJson(args);
    return namedParams && values.length === 1 && isObject(values[0]) ? values[0] : values;
  }

  function describe({ code, message, data, given }: ClassicError): object {
    if (isOldWire && given) return { code, ...given };
    return data === undefined ? { code, message } : { code, message, data };
  }

  const call = async (args: unknown[]): Promise<unknown> =>
    asJson(await side.call(method, toParams(args), { timeout }));

  return (...args) => {
    const [success, error] = takeCallbacks(args);
    if (!success) return side.notify(method, toParams(args));
    call(args)
      .then(success, (failure) => error?.(describe(failure)))
      .catch(report);
  };
}

function methodsOf(local: ClassicApi['local']): Record<string, Handler> {
  const entries = Object.entries(local ?? {}).flatMap(([name, entry]) => {
    const { method, scope } = isFunction(entry) ? { method: entry, scope: undefined } : (Object(entry) as Fields);
    // Old code passes whole objects as `local`, data members and all.
    return isFunction(method) ? [[name, fromLocal(method, scope)]] : [];
  });
  return Object.fromEntries(entries);
}

/** `handle` gets every request, so a feature keeps only the methods of the protocol itself. */
const leaveToHandle = (feature: Added): Additions => ({
  ...(feature as Additions),
  methods: filter({ ...(feature as Additions)?.methods }, (name) => name.startsWith('rpc.')) as Additions['methods'],
});

/** Gives the `api` and the role of an `Rpc` that also has `local`, `remote` and `handle`. */
export function withClassicStyle<Config>(
  api: RpcApi,
  createRole: CreateRole<Config>,
  isOldWire: boolean,
): [PeerApi, CreateRole<Config>] {
  const { local, remote, handle } = api;

  function addStubs(side: Side, destroyed: AbortSignal): void {
    for (const [name, options] of Object.entries(remote ?? {})) {
      const value = createStub(side, name, { namedParams: options?.namedParams, timeout: api.timeout ?? 0, isOldWire });
      Object.defineProperty(side.rpc, name, { value, configurable: true, enumerable: true, writable: true });
      onAbort(destroyed, () => Reflect.deleteProperty(side.rpc, name));
    }
  }

  const createClassicRole: CreateRole<Config> = (config, extras) => {
    const role = createRole(config, extras);
    return {
      ...role,
      add: (side) => (handle ? role.add(side).map(leaveToHandle) : [...role.add(side), { methods: methodsOf(local) }]),
      begin(side, destroyed) {
        role.begin(side, destroyed);
        addStubs(side, destroyed);
      },
    };
  };
  return [handle ? { ...api, methods: undefined, fallback: fromHandle(handle) } : api, createClassicRole];
}
