import { check } from '../../base/checks';
import { isObject } from '../../base/kinds';
import { DEFAULT_DEPTH } from '../limits';
import { isContainer, mapValue } from './walk';

const marks = /* @__PURE__ */ new WeakMap<object, Transferable[]>();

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
  marks.set(value, list ?? (found as Transferable[]));
  return value;
}

export function takeTransferList(value: unknown): Transferable[] | undefined {
  const list = marks.get(value as object);
  marks.delete(value as object);
  return list;
}
