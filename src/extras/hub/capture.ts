import { publicFormOf } from '../../core/values/walk';

/** A copy of a value as it is now, for sending later. Functions, promises and streams cross by reference, and stay. */
export function capture(original: unknown, copies = new Map<unknown, unknown>()): unknown {
  if (copies.has(original)) return copies.get(original);
  const value = publicFormOf(original);
  if (
    typeof value !== 'object' ||
    !value ||
    typeof (value as PromiseLike<unknown>).then === 'function' ||
    Symbol.asyncIterator in value
  )
    return value;
  const inner = (item: unknown): unknown => capture(item, copies);
  const keep = <T>(copy: T): T => (copies.set(original, copy), copy);

  if (value instanceof Map) {
    const copy = keep(new Map());
    for (const [key, item] of value) copy.set(inner(key), inner(item));
  } else if (value instanceof Set) {
    const copy = keep(new Set());
    for (const item of value) copy.add(inner(item));
  } else if (Array.isArray(value) || Object.prototype.toString.call(value) === '[object Object]') {
    const copy = keep(Array.isArray(value) ? new Array(value.length) : {});
    // Assigning to `__proto__` would run its setter.
    for (const [key, item] of Object.entries(value))
      Object.defineProperty(copy, key, { value: inner(item), enumerable: true });
  } else {
    try {
      keep(structuredClone(value));
    } catch {
      // Sending it fails too, with an error that names it.
      keep(value);
    }
  }
  return copies.get(original);
}
