/* Who the visitor is. When that changes, nothing of the last one may stay. */
import { isObject, isRecord, type Fields } from '../../base/values';
import { isSameValue } from '../../base/same-value';
import type { SdkDefinition } from '../../widgets/definition';

/** The options that say who the visitor is. */
export function visitorKeysOf({ visitor = ['user'], widgets = {} }: SdkDefinition): string[] {
  return [...new Set(Object.values(widgets).flatMap((widget) => widget.visitor ?? visitor))];
}

/** `undefined` for nobody, which apps also write as `null`, `''` or `{ id: undefined }`. */
function identityOf(value: unknown): unknown {
  const id = isRecord(value) ? (value.id ?? value) : value;
  if (isRecord(id)) return Object.values(id).some((member) => member != null) ? id : undefined;
  // An id is the same as a number and as a text.
  if (id || id === 0) return isObject(id) ? id : `${id}`;
}

/** Whether the visitor of `before` has changed or gone. A first sign-in is neither. */
export const isOtherVisitor = (keys: string[], before: Fields, after: Fields): boolean =>
  keys.some((key) => {
    const identity = identityOf(before[key]);
    return identity !== undefined && !isSameValue(identity, identityOf(after[key]));
  });
