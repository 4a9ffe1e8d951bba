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

export const defined = (fields: Fields): Fields => filter(fields, (_key, value) => value !== undefined);
