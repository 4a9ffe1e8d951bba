import type { Fields } from '../base/kinds';
import { escapePrefix } from '../dom/css';
import { unquote } from './names';

type Place = Element | ShadowRoot;

/** What the page's `data-` attributes ask for. */
export interface Declarations {
  readonly attribute: string;
  all(): Iterable<Element>;
  isDeclared(container: Place): boolean;
  /** Gives the widget's name as typed, and its options. From now on they count as acted on. */
  read(container: Place): [name: string | undefined, options: Fields];
  /** Whether it asks for something else than when it was last read. */
  hasChanged(container: Place, countsAdded?: boolean): boolean;
  /** `options` with the attributes that have changed since it was last read. */
  applyChanges(container: Place, options: Fields): Fields;
  forget(container: Place): void;
}

const datasetOf = (container: Place): DOMStringMap => (container as HTMLElement).dataset ?? {};

export function optionsOf(element: Place, except: string): Fields {
  const entries = Object.entries(datasetOf(element)).filter(([key]) => key !== except);
  return Object.fromEntries(entries.map(([key, value = '']) => [key, unquote(value)]));
}

export function createDeclarations(prefix: string): Declarations {
  const attribute = `data-${prefix}-widget`;
  const key = `${prefix}Widget`;
  const seen = new WeakMap<Place, DOMStringMap>();
  const isDeclared = (container: Place): boolean => datasetOf(container)[key] !== undefined;

  return {
    attribute,
    all: () => document.querySelectorAll(`[${escapePrefix(attribute)}]`),
    isDeclared,
    read(container) {
      const dataset = datasetOf(container);
      if (isDeclared(container)) seen.set(container, { ...dataset });
      else seen.delete(container);
      return [dataset[key], optionsOf(container, key)];
    },
    hasChanged(container, countsAdded) {
      const before = seen.get(container);
      if (!before) return isDeclared(container);
      // Attributes added later are not worth a reload: analytics and animation libraries add their own.
      const now = datasetOf(container);
      return Object.keys({ ...before, ...(countsAdded && now) }).some((name) => now[name] !== before[name]);
    },
    applyChanges(container, options) {
      const [before = {}, now] = [seen.get(container), datasetOf(container)];
      const kept = Object.entries(options).filter(([name]) => now[name] === before[name]);
      return { ...optionsOf(container, key), ...Object.fromEntries(kept) };
    },
    forget: (container) => void seen.delete(container),
  };
}
