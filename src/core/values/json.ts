import { isObject, type Fields } from '../../base/values';
import type { Limits } from '../options';

/** JSON.stringify, immune to the `toJSON` that old libraries put on Array.prototype or Object.prototype. */
export function stringify(value: unknown): string {
  const forArrays = ([] as unknown as Fields).toJSON;
  if (!forArrays) return JSON.stringify(value);
  const forObjects = ({} as Fields).toJSON;
  return JSON.stringify(value, function (this: Fields, key: string, converted: unknown) {
    const original = this[key];
    const isPolluted =
      isObject(original) && original.toJSON && (original.toJSON === forArrays || original.toJSON === forObjects);
    return isPolluted ? original : converted;
  });
}

/**
 * Whether JSON text would deliver `root` exactly as structured clone does, which makes the faster
 * text safe to use. A value past `limits` does not. `isParams` skips a check that a list of arguments does not need.
 */
export function survivesJson(
  root: unknown,
  { depth: maxDepth, messageSize }: Pick<Limits, 'depth' | 'messageSize'>,
  isParams?: boolean,
): boolean {
  let room = messageSize;
  let seen: Set<unknown> | undefined;

  function visit(value: unknown, depth: number): boolean {
    if (typeof value === 'number') return Number.isFinite(value) && !Object.is(value, -0);
    if (typeof value === 'string') return (room -= value.length) >= 0;
    if (!isObject(value)) return typeof value === 'boolean' || value === null;
    if (depth > maxDepth || value.toJSON) return false;
    if (depth) {
      // JSON would duplicate a shared object. Flat values never pay for the set.
      seen ??= new Set([root]);
      if (seen.size === seen.add(value).size) return false;
    }
    if (Array.isArray(value)) {
      for (let index = 0; index < value.length; index++) if (!visit(value[index], depth + 1)) return false;
      return (isParams && !depth) || Object.values(value).length === value.length;
    }
    const prototype: unknown = Object.getPrototypeOf(value);
    if ((prototype && prototype !== Object.prototype) || Symbol.asyncIterator in value) return false;
    // An enumerable addition to Object.prototype can only send us down the slower path.
    for (const key in value) if (!visit(value[key], depth + 1)) return false;
    return true;
  }

  try {
    return visit(root, 0);
  } catch {
    // A getter threw. The slower path meets it again, and reports it.
    return false;
  }
}
