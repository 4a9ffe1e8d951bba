import { check } from '../base/checks';
import { isFunction, isNative, isString, kindOf, type AnyFunction, type Fields, type Handler } from '../base/values';
import type { PeerApi } from './options';
import type { ReferenceKind } from './protocol';
import type { ServedCall } from './realm';

/** Reads a member that the author of `owner` wrote, as opposed to one the platform or the page added. */
function authoredMember(owner: object, key: string): unknown {
  if (key === 'constructor') return;
  if (Object.prototype.hasOwnProperty.call(owner, key)) return (owner as Fields)[key];
  // The last prototype in a chain is some realm's Object.prototype.
  for (let from = owner; (from = Object.getPrototypeOf(from)) && Object.getPrototypeOf(from);) {
    // A fixed tag marks a platform class, even where it is written in JavaScript, as in Node.
    if (Object.getOwnPropertyDescriptor(from, Symbol.toStringTag)?.value) return;
    const member: unknown = Object.getOwnPropertyDescriptor(from, key)?.value;
    if (isFunction(member)) return isNative(member) ? undefined : member;
  }
}

const isInstance = (owner: object): boolean =>
  !!Object.getPrototypeOf(Object.getPrototypeOf(owner) ?? Object.prototype);

/**
 * Finds the method that a name from the wire denotes, bound to its owner. A dotted name descends through plain objects,
 * and may end in a class instance. An instance's fields are its internals, such as a client of its server.
 */
export function findMethod(owner: object, name: string): Handler | undefined {
  const member = authoredMember(owner, name);
  if (isFunction(member)) return member.bind(owner);
  const dot = name.indexOf('.');
  const nested = dot > 0 && !isInstance(owner) && authoredMember(owner, name.slice(0, dot));
  if (['Object', 'Module', 'EventTarget'].includes(kindOf(nested)))
    return findMethod(nested as object, name.slice(dot + 1));
}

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
