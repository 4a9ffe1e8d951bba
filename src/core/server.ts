import { report, RpcError } from '../base/errors';
import { NativePromise } from '../base/promises';
import { isThenable } from '../base/values';
import type { ParamsHandler } from './methods';
import { limitExceeded } from './options';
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
  type Request,
  type WireError,
} from './protocol';
import { abortCall, runInCall, type ServedCall } from './realm';
import { isStreamable, openSource } from './streams/source';
import type { Decoder } from './values/references';
import { toWireRefusal } from './wire-error';

/** Runs the other side's calls, and answers each one once. */
export interface Server {
  serve(request: Request, reply?: Reply): void;
  refuse(id: Id | undefined, error: WireError, reply?: Reply): void;
  cancel(id: unknown): void;
  /** The caller is gone: aborts its calls, whose answers must not reach whoever connects next. */
  abortAll(reason: RpcError): void;
  size(): number;
}

export interface ServerOptions {
  limit: number;
  /** Whether the other side is one of ours, which can tell `undefined` from `null`. */
  keepsVoid: boolean;
  origin(): string | undefined;
  findHandler(method: string): ParamsHandler | undefined;
  describe(thrown: unknown, reply?: Reply): WireError;
}

// These calls free others, so the limit must not refuse them.
const ALWAYS_SERVED = [CANCEL, RELEASE, CREDIT, ITEMS, END];
const PLAIN_ERROR: WireError = { code: INTERNAL_ERROR, message: 'Internal error' };

/** Closes a stream that was returned to a caller who has gone, since nothing else would. */
function discardResult({ id }: ServedCall, result: unknown): void {
  if (id !== undefined && isStreamable(result)) openSource(result).close();
}

export function createServer(outbox: Outbox, decoder: Decoder, options: ServerOptions): Server {
  const running = new Set<ServedCall>();
  const runningById = new Map<unknown, ServedCall>();
  let connection = 0;

  function refuse(id: Id | undefined, error: WireError, reply?: Reply): void {
    if (id === undefined) return;
    if (error.data === undefined) delete error.data;
    // Each fallback is smaller and plainer than the last, so that the caller hears something.
    for (const attempt of [error, { code: error.code, message: error.message }, PLAIN_ERROR]) {
      try {
        return outbox.respond({ jsonrpc: '2.0', id, error: attempt }, reply);
      } catch {
        continue;
      }
    }
  }

  function succeed(call: ServedCall, result: unknown, reply?: Reply): void {
    if (call.id === undefined) return;
    const response: Message = { jsonrpc: '2.0', id: call.id, result: result ?? null };
    if (result === undefined && options.keepsVoid && !reply) response['rpc.void'] = true;
    try {
      outbox.respond(response, reply, call);
    } catch (error) {
      refuse(call.id, toWireRefusal(error as RpcError), reply);
    }
  }

  function fail(call: ServedCall, thrown: unknown, reply?: Reply): void {
    if (call.id === undefined) return call.abortReason ? undefined : report(thrown);
    let error = PLAIN_ERROR;
    try {
      error = options.describe(thrown, reply);
    } catch {
      // One of its getters threw.
    }
    refuse(call.id, error, reply);
  }

  function awaitResult(call: ServedCall, result: PromiseLike<unknown>, reply?: Reply): void {
    running.add(call);
    runningById.set(call.id, call);
    const finish = (respond: typeof fail) => (outcome: unknown) => {
      if (!running.delete(call)) return discardResult(call, outcome);
      runningById.delete(call.id);
      respond(call, outcome, reply);
    };
    NativePromise.resolve(result).then(finish(succeed), finish(fail));
  }

  function run(request: Request, handler: ParamsHandler, params: unknown, reply?: Reply): void {
    const call: ServedCall = { id: request.id, method: request.method, origin: options.origin() };
    const arrivedOn = connection;
    try {
      const result = runInCall(call, () => handler(params));
      // The handler may have ended the connection.
      if (arrivedOn !== connection) return;
      if (isThenable(result)) awaitResult(call, result, reply);
      else succeed(call, result, reply);
    } catch (error) {
      if (arrivedOn === connection) fail(call, error, reply);
    }
  }

  return {
    serve(request, reply) {
      const { id, method } = request;
      const isFull = running.size >= options.limit && !ALWAYS_SERVED.includes(method);
      try {
        const handler = !isFull && options.findHandler(method);
        if (handler) return run(request, handler, decoder.read(request, 'params'), reply);
        decoder.discard(request);
        if (isFull) throw limitExceeded(`Serving "${method}"`, 'calls', options.limit);
        refuse(id, { code: METHOD_NOT_FOUND, message: 'Method not found' }, reply);
      } catch (error) {
        refuse(id, toWireRefusal(error as RpcError), reply);
      }
    },
    refuse,
    cancel(id) {
      const call = id === undefined ? undefined : runningById.get(id);
      if (call) abortCall(call, new RpcError(CANCELLED, `The caller cancelled "${call.method}".`));
    },
    abortAll(reason) {
      connection++;
      const calls = [...running];
      running.clear();
      runningById.clear();
      for (const call of calls) abortCall(call, reason);
    },
    size: () => running.size,
  };
}
