import { check } from '../base/checks';
import { isFunction, isString, type AnyFunction, type Handler } from '../base/values';
import type { ServedCall } from './context';
import type { ReferenceKind } from '../core/protocol';
import { findMethod } from '../core/methods';
import type { PeerApi } from '../core/options';

export type ParamsHandler = (params: unknown) => unknown;

/** Gives what `rpc.invoke` runs for a reference that is sent at `path`. `call` is the one that returned it. */
export type Lend = (run: Handler, kind: ReferenceKind, path: string, call?: ServedCall) => Handler;

/** Decides which function a method name means. */
export interface Registry {
  /** The protocol's own methods, which nothing overrides. */
  readonly extensions: Map<string, AnyFunction>;
  /** Methods that give way to the user's. */
  readonly defaults: Map<string, AnyFunction>;
  lend: Lend;
  expose(name: string, method: AnyFunction): () => void;
  find(name: string): ParamsHandler | undefined;
}

/** Named parameters arrive as one argument. */
const toArguments = (params: unknown): unknown[] => (Array.isArray(params) ? params : params ? [params] : []);

export function createRegistry(api: PeerApi): Registry {
  const extensions = new Map<string, AnyFunction>();
  const exposed = new Map<string, AnyFunction>();
  const defaults = new Map<string, AnyFunction>();
  return {
    extensions,
    defaults,
    lend: (run) => run,
    expose(name, method) {
      check(isString(name) && isFunction(method), 'expose()', 'given a name and a function');
      exposed.set(name, method);
      return () => {
        if (exposed.get(name) === method) exposed.delete(name);
      };
    },
    find(name) {
      const { methods, fallback } = api;
      const method =
        extensions.get(name) ?? exposed.get(name) ?? (methods && findMethod(methods, name)) ?? defaults.get(name);
      if (method) return (params) => (method as Handler)(...toArguments(params));
      if (fallback && !name.startsWith('rpc.')) return (params) => fallback(name, params);
    },
  };
}
