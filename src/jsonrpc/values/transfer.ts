import { check } from '../../base/checks';
import { isObject } from '../../base/values';
import { DEFAULT_DEPTH } from '../limits';
import { realm } from '../../core/realm';
import { isContainer, mapValue } from '../../core/values/walk';

/**
 * Marks a value to be moved, not copied, the next time it is sent. Returns the value.
 *
 * @param list What to move. By default the value itself, or every buffer inside it.
 */
export function transfer<T extends object>(value: T, list?: Transferable[]): T {
  check(isObject(value) && (!list || Array.isArray(list)), 'transfer()', 'given an object and, optionally, an array');
  const found: unknown[] = [];
  if (!list) {
    mapValue(value, 'value', DEFAULT_DEPTH, (item, kind) => {
      if (ArrayBuffer.isView(item)) found.push(item.buffer);
      else if (kind === 'ArrayBuffer' || (item === value && !isContainer(kind))) found.push(item);
      return item;
    });
  }
  realm().transferLists.set(value, list ?? (found as Transferable[]));
  return value;
}

export function takeTransferList(value: unknown): Transferable[] | undefined {
  const { transferLists } = realm();
  const list = transferLists.get(value as object);
  transferLists.delete(value as object);
  return list;
}
