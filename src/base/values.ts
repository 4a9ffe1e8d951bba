export type Fields = Record<string, unknown>;
/** A function of any signature. */
export type AnyFunction = (...args: never[]) => unknown;
export type Handler = (...args: unknown[]) => unknown;

export const isObject = (value: unknown): value is Fields => typeof value === 'object' && value !== null;
/** An object of named members. */
export const isRecord = (value: unknown): value is Fields => kindOf(value) === 'Object';
export const isFunction = (value: unknown): value is Handler => typeof value === 'function';
export const isString = (value: unknown): value is string => typeof value === 'string';
export const isThenable = (value: unknown): value is PromiseLike<unknown> => isObject(value) && isFunction(value.then);
/** Whether a function is the platform's. */
export const isNative = (fn: AnyFunction): boolean => /\[native code]\s*}\s*$/.test(String(fn));

/** `Date`, `Map`, `Object` and so on. Unlike `instanceof`, it holds across realms and through proxies. */
export const kindOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

/** Unique enough to tell instances apart, and available on plain-HTTP pages. Never used as a secret. */
export const randomId = (): string => Math.random().toString(36).slice(2);

export const filter = (fields: Fields, isKept: (key: string, value: unknown) => boolean): Fields =>
  Object.fromEntries(Object.entries(fields).filter((entry) => isKept(...entry)));

/** Merges one level deep. A key that `changes` has as `undefined` is removed. */
export const mergeOptions = (options: Fields, changes: Fields): Fields =>
  filter({ ...options, ...changes }, (key, value) => value !== undefined || !(key in changes));

export const defined = (fields: Fields): Fields => filter(fields, (_key, value) => value !== undefined);

/**
 * What a value holds, in a form that can be compared member by member. `undefined` for a value that is compared by
 * identity.
 */
function contentOf(value: object): unknown {
  const kind = kindOf(value);
  if (kind === 'Object' || kind === 'Array') return value;
  if (kind === 'Date') return [Number(value)];
  if (kind === 'RegExp') return [`${value}`];
  if (kind === 'ArrayBuffer') return new Uint8Array(value as ArrayBuffer);
  if (Symbol.iterator in value) return [...(value as Iterable<unknown>)];
}

/**
 * Compares by value, whatever the order of an object's keys. Any two functions are the same: a callback written inline
 * is new each time, and a guest calls whichever is the latest.
 */
export function isSameValue(first: unknown, second: unknown, compared = new Map<unknown, unknown>()): boolean {
  if (Object.is(first, second) || (isFunction(first) && isFunction(second))) return true;
  if (!isObject(first) || !isObject(second) || kindOf(first) !== kindOf(second)) return false;
  if (compared.get(first) === second) return true;
  compared.set(first, second);
  const [one, other] = [first, second].map(contentOf) as [Fields?, Fields?];
  if (!one || !other || (Array.isArray(one) && one.length !== other.length)) return false;
  return Object.keys({ ...one, ...other }).every((key) => isSameValue(one[key], other[key], compared));
}

/** `structuredClone`. Jest's jsdom has none, and no guest either that could tell a copy from the original. */
export const clone = <T>(value: T, options?: StructuredSerializeOptions): T =>
  typeof structuredClone === 'function' ? structuredClone(value, options) : value;
