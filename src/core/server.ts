import { report, RpcError } from '../base/errors';
import { attempt, NativePromise } from '../base/promises';
import { isThenable } from '../base/values';
import { limitExceeded, type Limits } from './options';
import type { Outbox } from './outbox';
import {
  CANCEL,
  CANCELLED,
  CREDIT,
  END,
  INTERNAL_ERROR,
  ITEMS,
  METHOD_NOT_FOUND,
  RELEASE,
  type Id,
  type Message,
  type Reply,
  type RequestMessage,
  type WireError,
} from './protocol';
import { abortCall, runInCall, type ServedCall } from './realm';
import { isStreamable, openSource } from './streams/source';
import type { References } from './values/references';
import { toWireRefusal } from './wire-error';

/** Runs the other side's calls, and answers each one once. */
export interface Server {
  serve(request: RequestMessage, reply?: Reply): void;
  refuse(id: Id | undefined, error: WireError, reply?: Reply): void;
  cancel(id: unknown): void;
  /** The caller is gone: aborts its calls, whose answers must not reach whoever connects next. */
  abortAll(reason: RpcError): void;
  size(): number;
}

/** Gives what serves a method. It takes the params as they were sent. */
export type FindHandler = (method: string) => ((params: unknown) => unknown) | undefined;

// These calls free others, so the limit must not refuse them.
const ALWAYS_SERVED = [CANCEL, RELEASE, CREDIT, ITEMS, END];
const PLAIN_ERROR: WireError = { code: INTERNAL_ERROR, message: 'Internal error' };

/** `keepsVoid` says that the other side can tell `undefined` from `null`. `describe` is for what a handler threw. */
export function createServer(
  outbox: Outbox,
  references: References,
  limits: Limits,
  findHandler: FindHandler,
  describe: (thrown: unknown, reply?: Reply) => WireError,
  originOf: () => string | undefined,
  keepsVoid?: boolean,
): Server {
  /** The calls that have yet to finish, by id where that is their own. Each connection has a new map. */
  let running = new Map<unknown, ServedCall>();

  function refuse(id: Id | undefined, error: WireError, reply?: Reply): void {
    if (id === undefined) return;
    if (error.data === undefined) delete error.data;
    // Each fallback is smaller and plainer than the last, so that the caller hears something.
    for (const fallback of [error, { code: error.code, message: error.message }, PLAIN_ERROR]) {
      try {
        return outbox.respond({ jsonrpc: '2.0', id, error: fallback }, reply);
      } catch {
        continue;
      }
    }
  }

  function succeed(call: ServedCall, result: unknown, reply?: Reply): void {
    if (call.id === undefined) return;
    const response: Message = { jsonrpc: '2.0', id: call.id, result: result ?? null };
    if (result === undefined && keepsVoid && !reply) response['rpc.void'] = true;
    try {
      outbox.respond(response, reply, call);
    } catch (error) {
      refuse(call.id, toWireRefusal(error as RpcError), reply);
    }
  }

  function fail(call: ServedCall, thrown: unknown, reply?: Reply): void {
    // One of its getters may throw.
    if (call.id !== undefined) refuse(call.id, attempt(() => describe(thrown, reply)) ?? PLAIN_ERROR, reply);
    else if (!call.abortReason) report(thrown);
  }

  function awaitResult(call: ServedCall, result: PromiseLike<unknown>, reply?: Reply): void {
    const { id } = call;
    const [arrivedOn, key] = [running, id === undefined || running.has(id) ? call : id];
    const finish = (respond: typeof fail) => (outcome: unknown) => {
      arrivedOn.delete(key);
      if (arrivedOn === running) respond(call, outcome, reply);
      // Nothing else would close a stream whose caller has gone.
      else if (id !== undefined && isStreamable(outcome)) openSource(outcome).close();
    };
    running.set(key, call);
    NativePromise.resolve(result).then(finish(succeed), finish(fail));
  }

  function run(
    { id, method }: RequestMessage,
    handler: (params: unknown) => unknown,
    params: unknown,
    reply?: Reply,
  ): void {
    const call: ServedCall = { id, method, origin: originOf() };
    const arrivedOn = running;
    try {
      const result = runInCall(call, () => handler(params));
      // The handler may have ended the connection.
      if (arrivedOn !== running) return;
      if (isThenable(result)) awaitResult(call, result, reply);
      else succeed(call, result, reply);
    } catch (error) {
      if (arrivedOn === running) fail(call, error, reply);
    }
  }

  return {
    serve(request, reply) {
      const { id, method } = request;
      const isFull = running.size >= limits.calls && !ALWAYS_SERVED.includes(method);
      try {
        const handler = !isFull && findHandler(method);
        if (handler) return run(request, handler, references.read(request, 'params'), reply);
        references.discard(request);
        if (isFull) throw limitExceeded(`Serving "${method}"`, 'calls', limits);
        refuse(id, { code: METHOD_NOT_FOUND, message: 'Method not found' }, reply);
      } catch (error) {
        refuse(id, toWireRefusal(error as RpcError), reply);
      }
    },
    refuse,
    cancel(id) {
      const call = running.get(id);
      if (call) abortCall(call, new RpcError(CANCELLED, `The caller cancelled "${call.method}".`));
    },
    abortAll(reason) {
      const calls = running;
      running = new Map();
      calls.forEach((call) => abortCall(call, reason));
    },
    size: () => running.size,
  };
}
