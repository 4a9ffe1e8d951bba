import type { Fields } from '../base/values';
import { escapePrefix } from '../dom/css';
import { optionsOf } from './names';
import type { Place } from './seam';

/** What the page's `data-` attributes ask for. */
export interface Declarations {
  readonly attribute: string;
  all(): Iterable<Element>;
  /** The name of the container's widget, as typed. */
  nameOf(container: Place): string | undefined;
  /** Whether it named a widget when it was last read. */
  wasDeclared(container: Place): boolean;
  /** Gives the container's options if it asks for something else than when it was last read. */
  readChanges(container: Place, countsAdded?: boolean): Fields | undefined;
  /** Gives its options. From now on they count as acted on. */
  read(container: Place): Fields;
  forget(container: Place): void;
}

const datasetOf = (container: Place): DOMStringMap => (container as HTMLElement).dataset ?? {};

export function createDeclarations(prefix: string): Declarations {
  const attribute = `data-${prefix}-widget`;
  const key = `${prefix}Widget`;
  const seen = new WeakMap<Place, DOMStringMap>();

  function read(container: Place): Fields {
    seen.set(container, { ...datasetOf(container) });
    return optionsOf(container, key);
  }

  return {
    attribute,
    all: () => document.querySelectorAll(`[${escapePrefix(attribute)}]`),
    nameOf: (container) => datasetOf(container)[key],
    wasDeclared: (container) => seen.get(container)?.[key] !== undefined,
    read,
    readChanges(container, countsAdded) {
      const [before, now] = [seen.get(container), datasetOf(container)];
      const names = [key, ...Object.keys({ ...before, ...(countsAdded && now) })];
      if (names.some((name) => now[name] !== before?.[name])) return read(container);
    },
    forget: (container) => void seen.delete(container),
  };
}
