import { isFunction, isObject, kindOf, type Fields } from './values';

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
