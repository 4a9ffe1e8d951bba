import { check } from '../base/checks';
import { createEmitter, type Emitter } from '../base/emitter';
import { report, RpcError } from '../base/errors';
import { markHandled, NativePromise } from '../base/promises';
import { isFunction, isString } from '../base/values';
import { createCalls } from './calls';
import { createInbox } from './inbox';
import { createLifecycle, type Lifecycle } from './lifecycle';
import { createRegistry, type Registry } from './methods';
import { checkApi, checkCall, resolveLimits, type CallOptions, type PeerApi } from './options';
import { createOutbox } from './outbox';
import { CANCEL, INVOKE, PUBLISH, RELEASE, REVOKE, type Reply } from './protocol';
import { createServer } from './server';
import { createStreams } from './streams/streams';
import type { Transport } from './transport';
import type { PeerStats } from './types';
import { canClone, createEncoder, fitsJson } from './values/encode';
import { createDecoder, createExports, createImports } from './values/references';
import { toWireError } from './wire-error';

/** The working parts of a `Peer`, wired together. */
export interface Session {
  readonly lifecycle: Lifecycle;
  readonly events: Emitter;
  readonly topics: Emitter;
  readonly registry: Registry;
  /** The other side may lack these. A call then does nothing, and is no error. */
  readonly optionalMethods: Set<string>;
  call(method: string, params?: unknown, options?: CallOptions): Promise<unknown>;
  notify(method: string, params?: unknown): void;
  publish(topic: string, data: unknown): void;
  stats(): PeerStats;
  /** Logs as `debug` does from now on. Errors still cross without their details. */
  startLogging(): void;
}

export function createSession(transport: Transport, api: PeerApi): Session {
  check(
    transport && [transport.start, transport.send, transport.close].every(isFunction),
    'transport',
    'a Transport, such as portTransport(port)',
  );
  checkApi(api);
  const { debug } = api;
  let isLogging = debug;
  const timeout = api.timeout ?? 30_000;
  const limits = resolveLimits(api.limits);
  const clones = transport.carries === 'clone';
  const events = createEmitter();
  const topics = createEmitter();
  const registry = createRegistry(api);
  const optionalMethods = new Set<string>();

  function log(...details: unknown[]): void {
    if (isLogging) console.log('[xdm]', ...details);
  }

  function trace(direction: 'in' | 'out', body: unknown): void {
    if (!isLogging && !events.has('message')) return;
    const message: unknown = direction === 'out' && isString(body) ? JSON.parse(body) : body;
    log(direction, message);
    events.emit('message', { direction, message });
  }

  /** Lets the transport find out that the other side is gone, so that a new call waits instead of being lost. */
  function wake(): void {
    if (lifecycle.state === 'open') transport.wake?.();
  }

  function notify(method: string, params?: unknown): void {
    checkCall(method, params);
    wake();
    if (!lifecycle.closedBy) outbox.send({ jsonrpc: '2.0', method, params });
  }

  function call(method: string, params?: unknown, options?: CallOptions): Promise<unknown> {
    try {
      checkCall(method, params, options);
    } catch (error) {
      return NativePromise.reject(error);
    }
    wake();
    if (lifecycle.closedBy) return markHandled(NativePromise.reject(lifecycle.closedBy));
    return calls.start(method, params, options?.timeout ?? timeout, options?.signal);
  }

  function canCarry(value: unknown, reply?: Reply): boolean {
    return fitsJson(encode, value) || (clones && !reply && canClone(value));
  }

  /** Never queued: to the next connection, the id would mean another reference. */
  function sendRelease(id: number, count: number): void {
    wake();
    if (lifecycle.state === 'open') outbox.send({ jsonrpc: '2.0', method: RELEASE, params: [id, count] });
  }

  const imported = createImports(
    (id, args, hasNoTimeout) => calls.start(INVOKE, [id, ...args], hasNoTimeout ? 0 : timeout),
    sendRelease,
  );
  const streams = createStreams(limits, imported, {
    notify: (method, params) => outbox.send({ jsonrpc: '2.0', method, params }),
    call: (method, params) => calls.start(method, params, 0),
    watch: () => calls.watch(),
  });
  const exported = createExports(limits.references, (id) => notify(REVOKE, [id]), streams.produce, registry);
  const encode = createEncoder(limits, exported, imported);
  const decoder = createDecoder(limits, exported, imported, streams, sendRelease);
  const outbox = createOutbox(transport, encode, limits.calls, (body) => trace('out', body), streams.flush);
  const calls = createCalls(
    outbox,
    decoder,
    limits.calls,
    () => transport.wake?.(),
    streams.isExpecting,
    optionalMethods,
  );
  const server = createServer(outbox, decoder, {
    limit: limits.calls,
    keepsVoid: clones || !!transport.marksVoid,
    origin: () => lifecycle.details.origin,
    findHandler: registry.find,
    describe: (thrown, reply) => toWireError(thrown, (value) => canCarry(value, reply), debug),
  });
  const receive = createInbox(
    calls,
    server,
    decoder,
    limits,
    (text) => transport.send(text),
    (message) => trace('in', message),
  );
  const lifecycle = createLifecycle(events, {
    open: () => outbox.open((id, error) => (typeof id === 'number' ? calls.reject(id, error) : report(error))),
    fail: calls.rejectAll,
    drop(error) {
      outbox.pause();
      calls.rejectAll(error);
      imported.clear(error);
      exported.clear();
      server.abortAll(error);
    },
    close() {
      outbox.clear();
      transport.close();
    },
  });

  registry.extensions
    .set(CANCEL, (target?: { id: unknown }) => server.cancel(target?.id))
    .set(INVOKE, (id: number, ...args: unknown[]) => exported.get(id).run.apply(undefined, args))
    .set(RELEASE, exported.release)
    .set(REVOKE, imported.free)
    .set(PUBLISH, (topic: string, data: unknown) => topics.emit(topic, data));
  for (const [name, method] of Object.entries(streams.methods)) registry.extensions.set(name, method);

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

  return {
    lifecycle,
    events,
    topics,
    registry,
    optionalMethods,
    call,
    notify,
    publish(topic, data) {
      if (transport.carries === 'json')
        throw new RpcError('UNSERIALIZABLE', `Cannot publish "${topic}": this wire has no topics. Use notify.`);
      notify(PUBLISH, data === undefined ? [topic] : [topic, data]);
    },
    startLogging: () => void (isLogging = true),
    stats: () => ({
      queued: outbox.size(),
      pending: calls.size(),
      serving: server.size(),
      exported: exported.size(),
      imported: imported.size(),
    }),
  };
}
