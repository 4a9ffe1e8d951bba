import { invalidConfig } from '../../base/checks';
import { clone, isFunction, isObject, isThenable, kindOf, type Fields } from '../../base/values';
import { DEFAULT_DEPTH, limitExceeded } from '../options';

/** Returns `value` to keep it, or its replacement. `where` spells out its path, for an error message. */
export type Replacer = (value: unknown, kind: string, where: () => string, parent: unknown) => unknown;

const CONTAINERS = ['Object', 'Array', 'Map', 'Set'];

export const isContainer = (kind: string): boolean => CONTAINERS.includes(kind);

// These cross as they are, though a date, a Node buffer or a rectangle has a `toJSON`.
const OWN_TYPES = /^(Date|RegExp|Error|Map|Set|Blob|File|DOM.+|.+\dArray)$/;

/** What an object's author means others to see of it. A `toJSON` that a page put on every array or object is not that. */
export function publicFormOf(value: unknown): unknown {
  if (!isObject(value)) return value;
  const { toJSON } = value;
  if (!isFunction(toJSON) || [[], {}].some((plain) => toJSON === (plain as Fields).toJSON)) return value;
  const hasOwnType = OWN_TYPES.test(kindOf(value)) || isThenable(value) || Symbol.asyncIterator in value;
  return hasOwnType ? value : toJSON.call(value, '');
}

/**
 * Copies objects, arrays, maps and sets, keeping cycles, shared references and holes, and passes every
 * value through `replace` on the way. The copy is plain data even where the original is a reactive proxy,
 * and holds what `toJSON` gives where there is one.
 */
export function mapValue(root: unknown, rootName: string, maxDepth: number, replace: Replacer): unknown {
  const copies = new Map<unknown, unknown>();
  const path: string[] = [];
  const where = (): string => rootName + path.map((key) => (/^\d+$/.test(key) ? `[${key}]` : `.${key}`)).join('');

  function visitChild(value: unknown, key: string, parent: unknown): unknown {
    path.push(key);
    const copy = visit(value, parent);
    path.pop();
    return copy;
  }

  function visit(original: unknown, parent?: unknown): unknown {
    // Only objects are looked up, since a Map hashes the whole of a long string.
    if (isObject(original) && copies.has(original)) return copies.get(original);
    const value = publicFormOf(original);
    const kind = isObject(value) ? kindOf(value) : typeof value;
    const replacement = replace(value, kind, where, parent);
    if (!isObject(value)) return replacement;
    if (replacement !== value || !isContainer(kind)) {
      copies.set(original, replacement);
      return replacement;
    }
    if (path.length > maxDepth) throw limitExceeded(`The nesting of ${rootName}`, 'depth', { depth: maxDepth });

    const copy =
      kind === 'Map' ? new Map() : kind === 'Set' ? new Set() : kind === 'Array' ? new Array(value.length) : {};
    copies.set(original, copy);
    if (copy instanceof Map || copy instanceof Set) {
      (value as unknown as Map<unknown, unknown>).forEach((item, key) => {
        const index = String(copy.size);
        if (copy instanceof Set) copy.add(visitChild(item, index, value));
        else copy.set(visitChild(key, index, value), visitChild(item, index, value));
      });
    } else {
      for (const key of Object.keys(value)) {
        // It has been applied, and the next copy must not apply it again.
        if (key === 'toJSON' && isFunction(value[key])) continue;
        const item = visitChild(value[key], key, value);
        // Assigning to an inherited name, `__proto__` above all, would run its setter.
        if (key in copy)
          Object.defineProperty(copy, key, { value: item, enumerable: true, writable: true, configurable: true });
        else (copy as Fields)[key] = item;
      }
    }
    return copy;
  }

  return visit(root);
}

const INHERITED: Fields = {};

/**
 * Whether a value that arrived nests more than `levels` deep, counted as its sender counts. One that was parsed from
 * text is a tree, and is walked with no allocation. A clone may have cycles, so it needs `seen`.
 */
export function isTooDeep(value: unknown, levels: number, seen?: Set<unknown>): boolean {
  if (typeof value !== 'object' || !value) return false;
  if (seen && (!isContainer(kindOf(value)) || seen.size === seen.add(value).size)) return false;
  if (levels-- < 0) return true;
  if (seen) {
    // A cloned array may have a huge length and no items.
    const children =
      value instanceof Map || value instanceof Set ? [...value.keys(), ...value.values()] : Object.values(value);
    return children.some((child) => isTooDeep(child, levels, seen));
  }
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++) if (isTooDeep(value[index], levels)) return true;
  } else {
    for (const key in value) {
      const child = (value as Fields)[key];
      // An object that a page put on Object.prototype would contain itself.
      if (typeof child === 'object' && child !== INHERITED[key] && isTooDeep(child, levels)) return true;
    }
  }
  return false;
}

/**
 * A copy of a host's data as it is now, with its functions. Throws `INVALID_CONFIG` for what could not reach a guest.
 */
export function copyData<T>(data: T, name: string): T {
  let where = (): string => name;
  try {
    return mapValue(data, name, DEFAULT_DEPTH, (item, kind, path) => {
      where = path;
      if (isContainer(kind) || (kind !== 'symbol' && (typeof item !== 'object' || !item))) return item;
      const copy = clone(item);
      // Only dates and buffers can change later. A file, for example, is kept, so that it compares by identity.
      return /Date|Array/.test(kind) ? copy : item;
    }) as T;
  } catch (error) {
    throw invalidConfig(name, `made of functions and values that can be cloned (${where()}: ${error})`);
  }
}
