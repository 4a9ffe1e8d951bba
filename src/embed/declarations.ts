import type { Fields } from '../base/kinds';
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
  hasChanged(container: Place): boolean;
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
    all: () => document.querySelectorAll(`[${CSS.escape(attribute)}]`),
    isDeclared,
    read(container) {
      const dataset = datasetOf(container);
      if (isDeclared(container)) seen.set(container, { ...dataset });
      else seen.delete(container);
      return [dataset[key], optionsOf(container, key)];
    },
    hasChanged(container) {
      const before = seen.get(container);
      if (!before) return isDeclared(container);
      // Attributes added later do not count: analytics and animation libraries add their own.
      return Object.entries(before).some(([name, value]) => datasetOf(container)[name] !== value);
    },
    forget: (container) => void seen.delete(container),
  };
}
