import { check, checkOptions, DURATION } from '../base/checks';
import { RpcError } from '../base/errors';
import { timeoutWithGrace } from '../base/timers';
import { USES_CHECKS } from '../base/uses';
import { isFunction, isObject, isString } from '../base/values';
import type { PeerState } from './lifecycle';
import type { Transport } from './link';
import { API_RULES, type CallOptions, type PeerApi } from './options';
import { createSession, type Extension, type Session } from './session';
import type { CallArguments, MethodName, ParamsOf, PeerEvents, PeerStats, Remote, ResultOf, UntypedApi } from './types';

// A symbol, because a classic stub may take any name on the instance.
const SESSION = /* @__PURE__ */ Symbol();

const EVENTS = 'connect|disconnect|error|close|resize|data|context|reset|message';

interface PeerOptions extends PeerApi {
  /** Milliseconds until `ready` and the calls that wait reject with `CONNECT_TIMEOUT`. Default 0, for none. */
  connectTimeout?: number;
}

function checkPeer(transport: Transport, api: unknown): void {
  const isTransport = transport && [transport.start, transport.send, transport.close].every(isFunction);
  check(isTransport, 'transport', 'a Transport, such as portTransport(port)');
  check(isObject(api), 'api', 'an object');
  checkOptions(api, { ...API_RULES, connectTimeout: DURATION });
}

function limitWaiting({ events, lifecycle }: Session, timeout: number): void {
  if (lifecycle.state !== 'connecting') return;
  const message = `No answer in ${timeout} ms. Check that the other side makes a Peer, on the same channel.`;
  const cancel = timeoutWithGrace(timeout, () => lifecycle.fail(new RpcError('CONNECT_TIMEOUT', message)));
  for (const event of ['connect', 'close']) events.on(event, cancel);
}

export const sessionOf = (peer: object): Session => (peer as { [SESSION]: Session })[SESSION];

/**
 * One end of a JSON-RPC 2.0 link over any `Transport`. `Api` is the interface of the other end.
 *
 * ```ts
 * const worker = new Peer<WorkerApi>(portTransport(new Worker(url)), { methods: { log } });
 * await worker.remote.add(1, 2);
 * ```
 */
export class Peer<Api = UntypedApi> {
  /** The other side's methods: `remote.a.b(...args)` calls `a.b` and returns a promise. */
  declare readonly remote: Remote<Api>;

  constructor(transport: Transport, api?: PeerOptions);
  /** @internal An `Rpc` has checked its own arguments, and times its own connecting. */
  constructor(transport: Transport, api: PeerApi, extension: Extension);
  constructor(transport: Transport, api?: PeerOptions, extension?: Extension) {
    api ??= {};
    if (USES_CHECKS && !extension) checkPeer(transport, api);
    const session = createSession(transport, api, extension);
    if (!extension && api.connectTimeout) limitWaiting(session, api.connectTimeout);
    Object.defineProperty(this, SESSION, { value: session });
    this.remote = createRemote(session.call) as Remote<Api>;
  }

  /** Resolves at the first connection, or rejects with what prevented it. Calls need not wait for it. */
  get ready(): Promise<void> {
    return sessionOf(this).lifecycle.ready();
  }

  /** `connecting`, `open` or `closed`. */
  get state(): PeerState {
    return sessionOf(this).lifecycle.state;
  }

  /** Calls a method by name. `params` is an array, or an object of named parameters. */
  call<Name extends MethodName<Api>>(method: Name, ...rest: CallArguments<Api, Name>): Promise<ResultOf<Api, Name>>;
  call(method: string, ...[params, options]: unknown[]): Promise<unknown> {
    return sessionOf(this).call(method, params, options as CallOptions);
  }

  /** Calls a method and asks for no answer. Throws if `params` cannot be sent; does nothing once closed. */
  notify<Name extends MethodName<Api>>(method: Name, ...rest: ParamsOf<Api, Name>): void;
  notify(method: string, ...[params]: unknown[]): void {
    sessionOf(this).notify(method, params);
  }

  /** Adds a method, ahead of any of that name in `methods`. Returns its remover. */
  expose(name: string, method: CallableFunction): () => void {
    check(isString(name) && isFunction(method), 'expose()', 'given a name and a function');
    const { exposed } = sessionOf(this);
    exposed.set(name, method);
    return () => void (exposed.get(name) === method && exposed.delete(name));
  }

  /** Sends `data` to the other side's subscribers of `topic`. */
  publish(topic: string, data?: unknown): void {
    check(isString(topic), 'topic', 'a string');
    sessionOf(this).publish(topic, data);
  }

  /** Hears what the other side publishes on `topic`, across reconnects. Returns its remover. */
  subscribe<Data = unknown>(topic: string, listener: (data: Data) => void): () => void {
    check(isString(topic), 'topic', 'a string');
    return sessionOf(this).topics.on(topic, listener);
  }

  /** Listens to a local event. Returns its remover. */
  on<Name extends keyof PeerEvents>(event: Name, listener: (value: PeerEvents[Name]) => void): () => void {
    check(EVENTS.split('|').includes(event), 'event', EVENTS);
    return sessionOf(this).events.on(event, listener);
  }

  /** Counts the calls and references held right now. */
  stats(): PeerStats {
    return sessionOf(this).stats();
  }

  /** Closes the link and rejects every call with `DESTROYED`. Safe at any time, twice too. */
  destroy(): void {
    sessionOf(this).lifecycle.close(new RpcError('DESTROYED', 'The connection was destroyed.'));
  }

  /** Keeps Vue from making a peer reactive, and keeps one stored in `methods` from being exposed. */
  get [Symbol.toStringTag](): string {
    return 'Peer';
  }
}

type Invoke = (method: string, args: unknown[]) => Promise<unknown>;

// What `await`, JSON.stringify, consoles and frameworks probe for. Such a read must not look like a method.
const PROBES = ['then', 'toJSON', 'toString', 'valueOf', 'constructor', 'hasOwnProperty'];
const PROBE_PREFIXES = ['__', '$$', '@@'];
// Compilers turn a spread call into these.
const FUNCTION_MEMBERS = ['apply', 'call', 'bind'];

const isProbe = (key: string): boolean => PROBES.includes(key) || PROBE_PREFIXES.includes(key.slice(0, 2));

/** A proxy on which `a.b(...args)` calls method `a.b`. Its root is no function, so React can hold it in state. */
export function createRemote(invoke: Invoke, path?: string): unknown {
  const children = new Map<string | symbol, unknown>();
  const target = path === undefined ? {} : (...args: unknown[]) => invoke(path, args);
  return new Proxy(target, {
    get(_, key) {
      let child = children.get(key);
      if (!child) {
        const isLocal = !isString(key) || isProbe(key) || (path !== undefined && FUNCTION_MEMBERS.includes(key));
        if (isLocal) return Reflect.get(target, key);
        child = createRemote(invoke, path === undefined ? key : `${path}.${key}`);
        children.set(key, child);
      }
      return child;
    },
  });
}
