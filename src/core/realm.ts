import type { Id } from './protocol';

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
