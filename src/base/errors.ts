/** Why something failed on this side of the link. docs/errors.md lists causes and cures. */
export type LocalErrorCode =
  | 'TIMEOUT'
  | 'CONNECT_TIMEOUT'
  | 'ACCESS_DENIED'
  | 'DISCONNECTED'
  | 'DESTROYED'
  | 'NO_HOST'
  | 'UNSERIALIZABLE'
  | 'LIMIT_EXCEEDED'
  | 'INVALID_CONFIG'
  | 'LOAD_FAILED';

const BRAND = /* @__PURE__ */ Symbol.for('xdm-sdk.RpcError');

/**
 * The one error class. Local failures have a string `code`; failures reported by the other side
 * have a JSON-RPC number. Throw one from a handler to choose the caller's `code` and `data`.
 */
export class RpcError extends Error {
  override name = 'RpcError';
  declare readonly code: LocalErrorCode | number;
  /** Whatever the thrower attached. */
  declare readonly data?: unknown;
  /** The `code` of the error that the remote handler threw, such as `ENOENT`. */
  declare readonly remoteCode?: unknown;
  /** The `cause` of the error that the remote handler threw, if that side has `debug` on. */
  declare readonly cause?: unknown;

  constructor(code: LocalErrorCode | number, message: string, data?: unknown) {
    super(message);
    this.code = code;
    this.data = data;
  }

  /** @internal */
  get [BRAND](): true {
    return true;
  }

  /** @internal The errors of another copy of the library count too. A subclass keeps the usual rule. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return this === RpcError ? BRAND in Object(value) : super[Symbol.hasInstance](value);
  }
}

/** For failures that have no caller to go to. Unlike a rethrow, it never trips the host's `onerror`. */
export function report(error: unknown): void {
  console.error('[xdm]', error);
}

/** For a slip that must not stop the program. */
export function warn(advice: string): void {
  console.warn(`[xdm] ${advice}.`);
}

/** Calls a function of the site's or the vendor's. What it throws is theirs, and reaches their monitoring. */
export function callSite<Value>(listener: ((value: Value) => unknown) | undefined, value?: Value): void {
  try {
    listener?.(value as Value);
  } catch (error) {
    setTimeout(() => {
      throw error;
    });
  }
}
