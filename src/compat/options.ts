/* What programs for xdm.js and easyXDM pass. Every build knows these keys, though only the full one acts on them. */
import { must, type Rules } from '../base/checks';
import { isFunction } from '../base/values';
import type { PeerApi } from '../core/options';

/** What an `Rpc` offers the other side, in either style. */
export interface RpcApi<Stubs extends string = string> extends PeerApi, ClassicApi<Stubs> {}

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

/** Gets each request of the classic style, and answers by `send`. */
export type Handle = (
  request: { id?: string | number | null; method: string; params?: unknown },
  send: (response: object) => void,
) => void;

/** Stands in for `JSON` on the legacy wire. */
export interface Serializer {
  stringify(message: unknown): string;
  parse(text: string): unknown;
}

/**
 * `stub(...args, success?, error?)`. With no callback it sends a notification. `error` gets `{ code, message, data }`.
 */
export type ClassicStub = (...args: unknown[]) => void;

export type WithStubs<Base, Stubs extends string> = [Stubs] extends [never]
  ? Base
  : string extends Stubs
    ? Base
    : Omit<Base, Stubs> & Record<Stubs, ClassicStub>;

export interface OldWireConfig {
  /** Speaks to an xdm.js or easyXDM guest. A string says where in the URL its parameters go. */
  legacy?: boolean | 'query' | 'fragment';
}

/** Options of easyXDM's dead transports: accepted, with no effect. */
export type IgnoredConfig = Partial<
  Record<
    | 'swf'
    | 'swfNoThrottle'
    | 'swfContainer'
    | 'remoteHelper'
    | 'local'
    | 'hash'
    | 'isHost'
    | 'protocol'
    | 'interval'
    | 'delay'
    | 'context'
    | 'secret'
    | 'usePost'
    | 'useParent'
    | 'usePolling'
    | 'useResize',
    unknown
  >
>;

// Such programs pass these on either side.
const OLD_KEY =
  /^(acl|container|props|lazy|onLoad|onMessage|swf(NoThrottle|Container)?|remoteHelper|local|hash|isHost|protocol|interval|delay|context|secret|use(Post|Parent|Polling|Resize))$/;

/** Rules that let those through. */
export const oldKeysIn = (config: object): Rules =>
  Object.fromEntries(Object.keys(config).flatMap((key) => (OLD_KEY.test(key) ? [[key, null]] : [])));

export const oldWireRules = (): Rules => ({
  legacy: must((form) => form === !!form || form === 'query' || form === 'fragment', 'true, "query" or "fragment"'),
});

export const classicRules = (): Rules => ({
  local: 'object',
  handle: 'function',
  serializer: must(
    (one: Serializer) => [one.parse, one.stringify].every(isFunction),
    'an object with parse and stringify',
  ),
});
