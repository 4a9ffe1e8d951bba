import type { RpcError } from '../base/errors';
import type { AnyFunction } from '../base/values';
import type { CallOptions } from './options';

/** The remote interface when none is given: any method, unknown results. */
export interface UntypedApi {
  [name: string]: UntypedApi & ((...args: unknown[]) => unknown);
}

interface UntypedRemote {
  [name: string]: UntypedRemote & ((...args: unknown[]) => Promise<unknown>);
}

type Cloned = Date | RegExp | Error | ArrayBuffer | ArrayBufferView | Blob | MessagePort;
// By its shape, since not every program's types have the DOM's.
type FileHandle = { kind: 'file' | 'directory'; isSameEntry: AnyFunction };

type Async<Args extends unknown[], Result> = (...args: Args) => Promise<Received<Awaited<Result>>>;

/** TypeScript infers from the last signature unless it is given a pattern with more. This one takes six. */
type Overloads<T> = T extends {
  (...args: infer Args1): infer Result1;
  (...args: infer Args2): infer Result2;
  (...args: infer Args3): infer Result3;
  (...args: infer Args4): infer Result4;
  (...args: infer Args5): infer Result5;
  (...args: infer Args6): infer Result6;
}
  ? Async<Args1, Result1> &
      Async<Args2, Result2> &
      Async<Args3, Result3> &
      Async<Args4, Result4> &
      Async<Args5, Result5> &
      Async<Args6, Result6>
  : never;

/** Written as an array, the item's type is worked out only when it is needed, so it may refer to itself. */
type ReceivedData<T> = T extends readonly (infer Item)[]
  ? Item[] extends T
    ? T extends unknown[]
      ? Received<Item>[]
      : readonly Received<Item>[]
    : { [Key in keyof T]: Received<T[Key]> }
  : { [Key in keyof T]: Received<T[Key]> };

/** A value as it arrives on the other side: functions turn async, async iterables into iterators, and `toJSON` is applied. */
export type Received<T> = unknown extends T
  ? T
  : T extends (...args: infer Args) => infer Result
    ? ((...args: Args) => Result) extends T
      ? (...args: Args) => Promise<Received<Awaited<Result>>>
      : Overloads<T>
    : T extends PromiseLike<infer Value>
      ? Promise<Received<Value>>
      : T extends FileHandle
        ? T
        : T extends AsyncIterable<infer Item>
          ? AsyncIterableIterator<Received<Item>>
          : T extends Map<infer Key, infer Value>
            ? Map<Received<Key>, Received<Value>>
            : T extends Set<infer Item>
              ? Set<Received<Item>>
              : T extends Cloned | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown> | string | number
                ? T
                : T extends { toJSON(): infer Json }
                  ? Received<Json>
                  : ReceivedData<T>;

type Callable<T> =
  NonNullable<T> extends AnyFunction
    ? true
    : NonNullable<T> extends Cloned | Iterable<unknown>
      ? false
      : NonNullable<T> extends object
        ? true
        : false;

/**
 * The other side's interface as seen from here: only its methods, each returning a promise. It keeps up to six overloads
 * of a method, where `call` and `notify` know only the last. A generic method loses its type parameters.
 */
export type Remote<Api> = UntypedApi extends Api
  ? string extends keyof Api
    ? UntypedRemote
    : RemoteMembers<Api>
  : RemoteMembers<Api>;

type RemoteMembers<Api> = {
  readonly [Key in keyof Api & string as Callable<Api[Key]> extends true ? Key : never]-?: NonNullable<
    Api[Key]
  > extends AnyFunction
    ? Received<NonNullable<Api[Key]>>
    : RemoteMembers<NonNullable<Api[Key]>>;
};

// The depth is bounded because an interface may refer to itself.
type Paths<Api, Depth extends unknown[] = []> = Depth['length'] extends 6
  ? never
  : {
      [Key in keyof Api & string]-?: NonNullable<Api[Key]> extends AnyFunction
        ? Key
        : Callable<Api[Key]> extends true
          ? `${Key}.${Paths<NonNullable<Api[Key]>, [...Depth, 0]>}`
          : never;
    }[keyof Api & string];

/** The dotted names of an interface's methods. */
export type MethodName<Api> = string extends keyof Api ? string : Paths<Api>;

type MethodAt<Api, Name> = Name extends keyof Api
  ? NonNullable<Api[Name]>
  : Name extends `${infer Head}.${infer Rest}`
    ? MethodAt<NonNullable<Api[Head & keyof Api]>, Rest>
    : never;

type Named<Args extends unknown[]> = Args extends []
  ? never
  : [Args[0]] extends Args
    ? Exclude<Extract<Args[0], object>, Iterable<unknown>>
    : never;

/** The arguments of `call` and `notify` after the name. */
export type ParamsOf<Api, Name, Rest extends unknown[] = []> = string extends keyof Api
  ? [params?: object, ...rest: Rest]
  : MethodAt<Api, Name> extends (...args: infer Args) => unknown
    ? [] extends Args
      ? [params?: Readonly<Args> | Named<Args>, ...rest: Rest]
      : [params: Readonly<Args> | Named<Args>, ...rest: Rest]
    : never;

export type CallArguments<Api, Name> = ParamsOf<Api, Name, [options?: CallOptions]>;

export type ResultOf<Api, Name> = string extends keyof Api
  ? unknown
  : MethodAt<Api, Name> extends (...args: never[]) => infer Result
    ? Received<Awaited<Result>>
    : never;

/** Where a widget is. In a popup, and on the old wire, it has no members. */
export interface Context {
  readonly display?: 'inline' | 'modal' | 'drawer' | 'launcher';
  /** False while an overlay is closed. */
  readonly isOpen?: boolean;
  /** With `share.url`: the page's origin and path, and the query parameters that it names. */
  readonly url?: string;
  /** With `share.lang`: the language at the container, or `''` if the page names none. */
  readonly lang?: string;
  /** With `share.lang`: the text's direction at the container. */
  readonly dir?: 'ltr' | 'rtl';
  /** With `share.styles`: each property's computed value at the container. */
  readonly styles?: Readonly<Record<string, string>>;
}

/** Local events, and what their listeners get. */
export interface PeerEvents {
  /** The link opened, for the first time or again. */
  connect: undefined;
  /** The other side went away. */
  disconnect: RpcError;
  /** Connecting failed. Or, while the link is open, the browser could not deliver `data` or a notification. */
  error: RpcError;
  /** The peer closed for good, and why. */
  close: RpcError;
  /** On a host: the guest resized its frame, to this size in pixels. */
  resize: { height?: number; width?: number };
  /** On a guest: `rpc.data` has arrived or changed. */
  data: unknown;
  /** On a guest: `rpc.context` has changed since it connected. */
  context: Context;
  /** On a guest: the visitor has signed out. Clear what you stored. The frame stays up to two seconds for a promise. */
  reset: undefined;
  /** A JSON-RPC message went by, in either direction. */
  message: { direction: 'in' | 'out'; message: unknown };
}

/** What a peer holds right now. All zero when nothing is going on; a count that only grows is a leak. */
export interface PeerStats {
  /** Messages waiting for the link to open. */
  queued: number;
  /** Our calls that have not settled. */
  pending: number;
  /** The other side's calls that have not finished. */
  serving: number;
  /** Our functions, promises and streams that the other side holds. */
  exported: number;
  /** The other side's that we hold. */
  imported: number;
}
