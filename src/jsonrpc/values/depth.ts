import { isObject, kindOf, type Fields } from '../../base/values';
import { isContainer } from '../../core/values/walk';

const MOST_ARGUMENTS = 1000;
const INHERITED: Fields = {};

/** For a value that was parsed from text, and so is a tree of arrays and plain objects. It allocates nothing. */
function isTreeTooDeep(tree: unknown[] | Fields, levels: number): boolean {
  if (levels < 0) return true;
  if (Array.isArray(tree)) {
    for (let index = 0; index < tree.length; index++) {
      const child = tree[index];
      if (typeof child === 'object' && child && isTreeTooDeep(child as Fields, levels - 1)) return true;
    }
  } else {
    for (const key in tree) {
      const child = tree[key];
      // An object that a page put on Object.prototype would contain itself.
      if (typeof child === 'object' && child && child !== INHERITED[key] && isTreeTooDeep(child as Fields, levels - 1))
        return true;
    }
  }
  return false;
}

function childrenOf(container: object): unknown[] {
  if (container instanceof Map) return [...container].flat();
  return container instanceof Set ? [...container] : Object.values(container);
}

/** For one that may have been cloned, with cycles and shared members. */
function isGraphTooDeep(node: unknown, levels: number, seen: Set<unknown>): boolean {
  if (!isObject(node) || !isContainer(kindOf(node)) || seen.has(node)) return false;
  seen.add(node);
  return levels < 0 || childrenOf(node).some((child) => isGraphTooDeep(child, levels - 1, seen));
}

/** Whether a value that arrived nests past `limit`, counted as its sender counts. */
export function isTooDeep(value: unknown, limit: number, isTree: boolean): boolean {
  if (!isObject(value)) return false;
  if (isTree) return isTreeTooDeep(value, limit);
  // A cloned array may have a huge length and no items, and `some` would visit every index.
  const isFlat = Array.isArray(value) && value.length <= MOST_ARGUMENTS && !value.some(isObject);
  return !isFlat && isGraphTooDeep(value, limit, new Set());
}
