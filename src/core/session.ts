import { createEmitter, type Emitter } from '../base/emitter';
import { report, RpcError } from '../base/errors';
import { attempt, NativePromise, rejected } from '../base/promises';
import { filter, isString, type AnyFunction, type Fields, type Handler } from '../base/values';
import { createCalls } from './calls';
import { createInbox } from './inbox';
import { createLifecycle, type Lifecycle } from './lifecycle';
import type { Transport } from './link';
import { findMethod } from './methods';
import { checkCall, DEFAULT_LIMITS, type CallOptions, type Limits, type PeerApi } from './options';
import { createOutbox } from './outbox';
import { CANCEL, PUBLISH, type Reply, type Sender, type WireError } from './protocol';
import { createServer, type FindHandler } from './server';
import type { PeerStats } from './types';
import { canClone, createEncoder, fitsJson } from './values/encode';
import { createReferences, type Restrict } from './values/references';
import { toWireError } from './wire-error';

/** The working parts of a `Peer`, wired together. */
export interface Session {
  readonly lifecycle: Lifecycle;
  readonly events: Emitter;
  readonly topics: Emitter;
  /** What `expose` has added. */
  readonly exposed: Map<string, Handler>;
  call(method: string, params?: unknown, options?: CallOptions): Promise<unknown>;
  notify(method: string, params?: unknown): void;
  publish(topic: string, data: unknown): void;
  stats(): PeerStats;
  /** Logs as `debug` does while it is set. Errors still cross without their details. */
  isLogging?: boolean | undefined;
}

/** How an `Rpc` extends its peer. */
export interface Extension {
  /** Gives the method of this name. `own` is the user's, if there is one. */
  route(name: string, own: Handler | undefined): Handler | undefined;
  restrict: Restrict;
  /** Whether the other side may lack this method. A call then does nothing, and is no error. */
  isOptional(name: string): boolean;
}

// A window is read in one turn, so an endless one would let an endless stream freeze its page.
const WIDEST_WINDOW = 10_000;

/** Named parameters arrive as one argument. */
const toArguments = (params: unknown): unknown[] => (Array.isArray(params) ? params : params ? [params] : []);

export function createSession(transport: Transport, api: PeerApi, extension?: Extension): Session {
  const { debug } = api;
  const timeout = api.timeout ?? 30_000;
  const limits = { ...DEFAULT_LIMITS, ...filter({ ...api.limits }, (_name, limit) => !!limit) } as Limits;
  const clones = transport.carries === 'clone';
  const events = createEmitter();
  const topics = createEmitter();
  const exposed = new Map<string, Handler>();
  const flushes = new Set<() => void>();
  const expecting = new Set();
  limits.streamWindow = Math.min(limits.streamWindow, WIDEST_WINDOW);

  function log(...details: unknown[]): void {
    if (session.isLogging) console.log('[xdm]', ...details);
  }

  function trace(direction: 'in' | 'out', body: unknown): void {
    if (!session.isLogging && !events.has('message')) return;
    const message: unknown = direction === 'out' && isString(body) ? JSON.parse(body) : body;
    log(direction, message);
    events.emit('message', { direction, message });
  }

  /** Lets the transport find out that the other side is gone, so that a new call waits instead of being lost. */
  function isStillOpen(): boolean {
    if (lifecycle.state === 'open') transport.wake?.();
    return lifecycle.state === 'open';
  }

  function notify(method: string, params?: unknown): void {
    checkCall(method, params);
    if (isStillOpen() || !lifecycle.closedBy) outbox.send({ jsonrpc: '2.0', method, params });
  }

  function call(method: string, params?: unknown, options?: CallOptions): Promise<unknown> {
    try {
      checkCall(method, params, options);
    } catch (error) {
      return NativePromise.reject(error);
    }
    if (!isStillOpen() && lifecycle.closedBy) return rejected(lifecycle.closedBy);
    return calls.start(method, params, options?.timeout ?? timeout, options?.signal);
  }

  function findHandler(name: string): ReturnType<FindHandler> {
    const { methods, fallback } = api;
    let method = builtIn.get(name) as Handler | undefined;
    if (!method) {
      method = exposed.get(name) ?? (methods && findMethod(methods, name));
      if (extension) method = extension.route(name, method);
    }
    if (method) return (params) => method(...toArguments(params));
    if (fallback && !name.startsWith('rpc.')) return (params) => fallback(name, params);
  }

  const describe = (thrown: unknown, reply?: Reply): WireError =>
    toWireError(thrown, (value) => fitsJson(encode, value) || (clones && !reply && canClone(value)), debug);

  const sender: Sender = {
    tell: (method, params) => isStillOpen() && attempt(() => outbox.send({ jsonrpc: '2.0', method, params })),
    call: (method, params, limit = timeout) => calls.start(method, params, limit),
    postItems: (text) => outbox.post(text, true),
    watch: () => calls.watch(),
    flushes,
    expecting,
  };
  const references = createReferences(limits, sender, extension?.restrict);
  const encode = createEncoder(limits, references);
  const outbox = createOutbox(transport, encode, limits, trace, flushes);
  const calls = createCalls(transport, outbox, references, limits, expecting, extension?.isOptional);
  const originOf = (): string | undefined => lifecycle.details.origin;
  const server = createServer(
    outbox,
    references,
    limits,
    findHandler,
    describe,
    originOf,
    clones || transport.marksVoid,
  );
  const receive = createInbox(transport, calls, server, references, limits, trace);
  /** The protocol's own methods, which nothing overrides. */
  const builtIn = new Map<string, AnyFunction>(Object.entries(references.methods))
    .set(CANCEL, (target?: Fields) => server.cancel(target?.id))
    .set(PUBLISH, (topic: string, data: unknown) => topics.emit(topic, data));

  const lifecycle = createLifecycle(events, {
    open: () => outbox.open((key, error) => (calls.pending.has(key) ? calls.reject(key, error) : report(error))),
    fail: calls.rejectAll,
    drop(error) {
      outbox.pause();
      calls.rejectAll(error);
      references.clear(error);
      server.abortAll(error);
    },
    close() {
      outbox.queue.forEach((_, key) => outbox.withdraw(key));
      transport.close();
    },
  });

  const session: Session = {
    lifecycle,
    events,
    topics,
    exposed,
    call,
    notify,
    isLogging: debug,
    publish(topic, data) {
      if (transport.carries === 'json')
        throw new RpcError('UNSERIALIZABLE', `Cannot publish "${topic}": this wire has no topics. Use notify.`);
      notify(PUBLISH, data === undefined ? [topic] : [topic, data]);
    },
    stats: () => ({
      queued: outbox.queue.size,
      pending: calls.pending.size,
      serving: server.size(),
      exported: references.exported.size,
      imported: references.imported.size,
    }),
  };

  lifecycle.starting(() =>
    transport.start({
      open: lifecycle.open,
      disconnect: lifecycle.disconnect,
      fail: lifecycle.fail,
      close: lifecycle.close,
      receive(message: unknown, reply?: Reply, wasText?: boolean) {
        if (lifecycle.state === 'open') receive(message, reply, wasText);
      },
      complain: (error) => (events.has('error') ? events.emit('error', error) : report(error)),
      messageSize: limits.messageSize,
      log,
    }),
  );
  return session;
}
