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

/**
 * The one error class. Local failures have a string `code`; failures reported by the other side
 * have a JSON-RPC number. Throw one from a handler to choose the caller's `code` and `data`.
 */
export class RpcError extends Error {
  override name = 'RpcError';
  declare readonly code: LocalErrorCode | number;
  /** Whatever the thrower attached. */
  declare readonly data?: unknown;
  /** The `cause` of the error that the remote handler threw. */
  declare readonly cause?: unknown;

  constructor(code: LocalErrorCode | number, message: string, data?: unknown) {
    super(message);
    this.code = code;
    this.data = data;
  }
}

export const PARSE_ERROR = -32700;
export const INVALID_REQUEST = -32600;
export const METHOD_NOT_FOUND = -32601;
export const INVALID_PARAMS = -32602;
export const INTERNAL_ERROR = -32603;
export const HANDLER_FAILED = -32099;
export const CANCELLED = -32800;

export function invalidConfig(option: string, expectation: string): RpcError {
  return new RpcError('INVALID_CONFIG', `"${option}" must be ${expectation}.`);
}

export function check(valid: unknown, option: string, expectation: string): asserts valid {
  if (!valid) throw invalidConfig(option, expectation);
}

/** Checks the `typeof` of options that may be absent. */
export function checkOptional(options: object, type: string, names: string[]): void {
  for (const name of names) {
    const value = (options as Record<string, unknown>)[name];
    check(value == null || typeof value === type, name, `of type ${type}`);
  }
}

export function checkDuration(milliseconds: unknown, option: string): void {
  check(typeof milliseconds === 'number' && milliseconds >= 0, option, 'milliseconds, or 0 for none');
}
