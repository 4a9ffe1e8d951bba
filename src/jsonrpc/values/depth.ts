import { isObject, kindOf } from '../../base/kinds';
import { isContainer } from './walk';

/** For a value that was parsed from text, and so is a tree of arrays and plain objects. */
function isTreeTooDeep(tree: object, levels: number): boolean {
  if (levels < 0) return true;
  for (const child of Array.isArray(tree) ? tree : Object.values(tree))
    if (isObject(child) && isTreeTooDeep(child, levels - 1)) return true;
  return false;
}

function childrenOf(container: object): unknown[] {
  if (container instanceof Map) return [...container].flat();
  return container instanceof Set ? [...container] : Object.values(container);
}

/** For one that may have been cloned, with cycles and shared members. */
function isGraphTooDeep(node: object, levels: number, seen?: Set<unknown>): boolean {
  if (levels < 0) return true;
  for (const child of childrenOf(node)) {
    if (!isObject(child) || !isContainer(kindOf(child))) continue;
    // Flat values never pay for the set.
    seen ??= new Set([node]);
    if (seen.size < seen.add(child).size && isGraphTooDeep(child, levels - 1, seen)) return true;
  }
  return false;
}

/** Whether a value that arrived nests past `limit`, counted as its sender counts. */
export function isTooDeep(value: unknown, limit: number, isTree: boolean): boolean {
  if (!isObject(value) || !isContainer(kindOf(value))) return false;
  return isTree ? isTreeTooDeep(value, limit) : isGraphTooDeep(value, limit);
}
