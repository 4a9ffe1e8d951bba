import { check, checkDuration, checkOptional } from '../base/checks';
import { isObject, isString } from '../base/values';
import type { Limits } from '../jsonrpc/limits';

/** What a peer offers the other side, and how it calls. */
export interface PeerApi {
  /**
   * Functions to expose, in nested plain objects too. Of an instance, its methods and its own functions. Each gets the caller's arguments and its
   * owner as `this`. What it returns, resolves to or throws is the reply. Read anew for each call.
   */
  methods?: object;
  /** Serves every name that nothing else does. `params` is as the caller sent it. */
  fallback?(method: string, params: unknown): unknown;
  /** Milliseconds until a promise call rejects with `TIMEOUT`. Default 30,000; 0 for none. */
  timeout?: number;
  limits?: Partial<Limits>;
  /** Logs each handshake step and message, and lets this side's errors cross with their stack, cause and fields. */
  debug?: boolean;
}

/** The third argument of `call`. */
export interface CallOptions {
  /** Replaces the peer's `timeout` for this call; 0 for none. */
  timeout?: number;
  /** Aborting rejects the call with the signal's reason, tells the handler, and ends a stream it returned. */
  signal?: AbortSignal;
}

export const API_KEYS = ['methods', 'fallback', 'timeout', 'limits', 'debug'];

export function checkApi(api: PeerApi): void {
  check(isObject(api as unknown), 'api', 'an object');
  checkOptional(api, 'object', ['methods', 'limits']);
  checkOptional(api, 'function', ['fallback']);
  checkDuration(api.timeout ?? 0, 'timeout');
}

export function checkCall(method: unknown, params: unknown, options?: CallOptions): void {
  check(isString(method), 'method', 'a string');
  check(params === undefined || isObject(params), 'params', 'an array, or an object of named parameters');
  if (!options) return;
  checkDuration(options.timeout ?? 0, 'timeout');
  check(!options.signal || options.signal.addEventListener, 'signal', 'an AbortSignal');
}
