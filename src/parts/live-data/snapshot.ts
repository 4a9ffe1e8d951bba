import { invalidConfig } from '../../base/checks';
import { clone } from '../../base/clone';
import { isFunction, isString, type Handler } from '../../base/kinds';
import { DEFAULT_DEPTH } from '../../jsonrpc/limits';
import { isContainer, mapValue, type Replacer } from '../../jsonrpc/values/walk';

/** A host's `data` at one moment. */
export interface Snapshot {
  /** A copy, with its functions. */
  value: unknown;
  /** The same for the wire: each function is its mark and its path. */
  marked: unknown;
  functions: Map<string, Handler>;
  /** Every path and what is there. Two functions count as the same, since the guest calls whichever is the latest. */
  outline: unknown[];
}

export const mapData = (data: unknown, replace: Replacer): unknown => mapValue(data, 'data', DEFAULT_DEPTH, replace);

function outlineOf(value: unknown, kind: string): unknown {
  if (kind === 'function' || isContainer(kind)) return;
  return kind === 'Date' ? Number(value) : value;
}

export function takeSnapshot(data: unknown, mark: string): Snapshot {
  const functions = new Map<string, Handler>();
  const outline: unknown[] = [];
  try {
    const value = mapData(data, (item) => item);
    const marked = mapData(value, (item, kind, where) => {
      const path = where();
      outline.push(path, kind, outlineOf(item, kind));
      if (!isFunction(item)) return item;
      functions.set(path, item);
      return mark + path;
    });
    return { value, marked: clone(marked), functions, outline };
  } catch (error) {
    throw invalidConfig('data', `made of functions and values that can be cloned (${error})`);
  }
}

export const isSameSnapshot = ({ outline: first }: Snapshot, { outline: second }: Snapshot): boolean =>
  first.length === second.length && first.every((item, index) => Object.is(item, second[index]));

/** Replaces each string that stands for a function with what `revive` makes of its path. */
export const unmark = (marked: unknown, mark: string, revive: (path: string) => unknown): unknown =>
  mapData(marked, (item) => (isString(item) && item.startsWith(mark) ? revive(item.slice(mark.length)) : item));
