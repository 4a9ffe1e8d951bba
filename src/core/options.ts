import { check, checkOptions, DURATION, must, type Rules } from '../base/checks';
import { RpcError } from '../base/errors';
import { isObject, isString } from '../base/values';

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

export function checkCall(method: unknown, params: unknown, options?: CallOptions): void {
  check(isString(method), 'method', 'a string');
  check(params === undefined || isObject(params), 'params', 'an array, or an object of named parameters');
  if (!options) return;
  DURATION(options.timeout ?? 0, 'timeout');
  check(!options.signal || options.signal.addEventListener, 'signal', 'an AbortSignal');
}

/** Past a limit, the one call fails with `LIMIT_EXCEEDED` and the link lives. */
export interface Limits {
  /** Characters of text in one message. Default 64 MiB: parsing more freezes a page for seconds. */
  messageSize: number;
  /** Nesting of a value that is walked. Default 256: deeper than real data, far from a stack overflow. */
  depth: number;
  /** Entries in one JSON-RPC batch. Default 10,000: all their replies are held until the last is ready. */
  batchSize: number;
  /** Calls queued, pending or being served. Default 100,000: bounds memory when a side stops answering. */
  calls: number;
  /** Live functions, promises and streams, each way. Default 100,000: each one pins its closure. */
  references: number;
  /** Items that a stream is read ahead of its consumer. Default 256, enough to hide the round trip; at most 10,000. */
  streamWindow: number;
}

export const DEFAULT_DEPTH = 256;

export const DEFAULT_LIMITS: Limits = {
  messageSize: 67_108_864,
  depth: DEFAULT_DEPTH,
  batchSize: 10_000,
  calls: 100_000,
  references: 100_000,
  streamWindow: 256,
};

function checkLimits(limits: unknown): void {
  const positive = must((limit: number) => limit >= 1, 'a positive number');
  check(isObject(limits), 'limits', 'an object');
  checkOptions(limits, Object.fromEntries(Object.keys(DEFAULT_LIMITS).map((name) => [name, positive])), 'limits.');
}

export const API_RULES: Rules = {
  methods: 'object',
  fallback: 'function',
  timeout: DURATION,
  limits: checkLimits,
  debug: null,
};

export function limitExceeded(subject: string, name: keyof Limits, limits: Partial<Limits>): RpcError {
  return new RpcError('LIMIT_EXCEEDED', `${subject} exceeds limits.${name} (${limits[name]}).`);
}

/** Some channels count bytes of UTF-8, and hang up on a message that has too many. This fails the one call instead. */
export function checkBytes(
  text: string,
  cap: number,
  channel: string,
  asSent: (text: string) => string = String,
): void {
  // No character takes more than three, escaped or not, so most texts need no counting.
  if (text.length * 3 > cap && new Blob([asSent(text)]).size > cap)
    throw new RpcError('LIMIT_EXCEEDED', `A message exceeds the ${cap} bytes that ${channel} takes.`);
}
