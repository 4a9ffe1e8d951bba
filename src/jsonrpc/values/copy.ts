import { invalidConfig } from '../../base/checks';
import { clone } from '../../base/clone';
import { DEFAULT_DEPTH } from '../limits';
import { isContainer, mapValue } from '../../core/values/walk';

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
