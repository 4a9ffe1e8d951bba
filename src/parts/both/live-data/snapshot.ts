import { isFunction, isString, type Handler } from '../../../base/values';
import { DEFAULT_DEPTH } from '../../../jsonrpc/limits';
import { copyData } from '../../../jsonrpc/values/copy';
import { mapValue, type Replacer } from '../../../core/values/walk';

/** A host's `data` at one moment. */
export interface Snapshot {
  /** A copy, with its functions. */
  value: unknown;
  /** The same for the wire: each function is its mark and its path. */
  marked: unknown;
  functions: Map<string, Handler>;
}

const mapData = (data: unknown, replace: Replacer): unknown => mapValue(data, 'data', DEFAULT_DEPTH, replace);

export function takeSnapshot(data: unknown, mark: string): Snapshot {
  const functions = new Map<string, Handler>();
  const value = copyData(data, 'data');
  const marked = mapData(value, (item, _kind, where) => {
    if (!isFunction(item)) return item;
    functions.set(where(), item);
    return mark + where();
  });
  return { value, marked, functions };
}

/** Replaces each string that stands for a function with what `revive` makes of its path. */
export const unmark = (marked: unknown, mark: string, revive: (path: string) => unknown): unknown =>
  mapData(marked, (item) => (isString(item) && item.startsWith(mark) ? revive(item.slice(mark.length)) : item));
