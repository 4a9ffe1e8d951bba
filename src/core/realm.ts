import { check } from '../base/checks';
import { isObject } from '../base/values';
import { DEFAULT_DEPTH } from './options';
import type { Id } from './protocol';
import { isContainer, mapValue } from './values/walk';

export interface ServedCall {
  readonly id: Id | undefined;
  readonly method: string;
  readonly origin: string | undefined;
  /** Made on demand: most calls never need one. */
  controller?: AbortController;
  abortReason?: unknown;
}

/**
 * What `currentCall`, `transfer` and `release` keep between calls. A page can hold two copies of the library, as when
 * a script build makes the `Rpc` and a module brings `guard`, so it belongs to the realm and not to a module.
 * Later releases read it too: this shape, and that of `ServedCall`, may only grow.
 */
export interface RealmState {
  activeCall?: ServedCall | undefined;
  /** In a unit test: the role that a guest takes in place of its own. */
  fakeRole?: unknown;
  /** What to move when a value is next sent. */
  transferLists: WeakMap<object, Transferable[]>;
  /** One function can be live on several links. Each registers how to let go of it. */
  releasers: WeakMap<object, Set<() => void>>;
}

let state: RealmState | undefined;

function findOrCreate(): RealmState {
  const key = Symbol.for('xdm-sdk.realm');
  const value: RealmState = Reflect.get(globalThis, key) ?? { transferLists: new WeakMap(), releasers: new WeakMap() };
  // Not enumerable. Where the global object is frozen this fails quietly, and each copy keeps its own.
  Reflect.defineProperty(globalThis, key, { value });
  return value;
}

export const realm = (): RealmState => (state ??= findOrCreate());

/** The call that a handler is serving. */
export interface CallContext {
  /** Aborts when the caller cancels, times out or goes away. */
  readonly signal: AbortSignal;
  /** The caller's origin as the browser reports it, on a link between windows. */
  readonly origin: string | undefined;
  readonly method: string;
}

export function runInCall<T>(call: ServedCall | undefined, task: () => T): T {
  const state = realm();
  const outer = state.activeCall;
  state.activeCall = call;
  try {
    return task();
  } finally {
    state.activeCall = outer;
  }
}

export const servedCall = (): ServedCall | undefined => realm().activeCall;

export function abortCall(call: ServedCall, reason: unknown): void {
  call.abortReason ??= reason;
  call.controller?.abort(reason);
}

/** Describes the call being served. Use it in a handler, before the first `await`. */
export function currentCall(): CallContext {
  const call = servedCall();
  check(call, 'currentCall()', 'called in a handler, before its first await');
  return {
    method: call.method,
    origin: call.origin,
    get signal() {
      call.controller ??= new AbortController();
      if (call.abortReason) call.controller.abort(call.abortReason);
      return call.controller.signal;
    },
  };
}

/**
 * Marks a value to be moved, not copied, the next time it is sent. Returns the value.
 *
 * @param list What to move. By default the value itself, or every buffer inside it.
 */
export function transfer<T extends object>(value: T, list?: Transferable[]): T {
  check(isObject(value) && (!list || Array.isArray(list)), 'transfer()', 'given an object and, optionally, an array');
  const found: unknown[] = [];
  if (!list) {
    mapValue(value, 'value', DEFAULT_DEPTH, (item, kind) => {
      if (ArrayBuffer.isView(item)) found.push(item.buffer);
      else if (kind === 'ArrayBuffer' || (item === value && !isContainer(kind))) found.push(item);
      return item;
    });
  }
  realm().transferLists.set(value, list ?? (found as Transferable[]));
  return value;
}

/** Returns the remover. */
export function onRelease(value: object, releaser: () => void): () => void {
  const { releasers } = realm();
  const group = releasers.get(value) ?? new Set();
  releasers.set(value, group.add(releaser));
  return () => group.delete(releaser);
}

/**
 * Frees a function that crossed a link, on both sides; later calls to it reject. Either side may do it:
 * pass the function you sent or the one you received. Anything else is ignored.
 */
export function release(fn: (...args: never[]) => unknown): void {
  realm()
    .releasers.get(fn)
    ?.forEach((releaser) => releaser());
}
