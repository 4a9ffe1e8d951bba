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

// Milliseconds between checks of a page that keeps changing. The observer is off in between, so it costs nothing.
const SCAN_DELAY = 50;

export type Observe = (node: Node, options: MutationObserverInit) => void;

/** Calls `scan` soon after a change to any node that it observes. By then it has stopped observing all of them. */
export function createPageObserver(scan: () => void): Observe {
  let isDue = false;
  const observer = new MutationObserver(() => {
    observer.disconnect();
    isDue = true;
    setTimeout(() => {
      isDue = false;
      scan();
    }, SCAN_DELAY);
  });
  return (node, options) => isDue || observer.observe(node, options);
}

/** Nodes that come and go, and changes of the attribute that declares a container. */
export const containerChanges = (attribute: string): MutationObserverInit => ({
  subtree: true,
  childList: true,
  attributeFilter: [attribute],
});

/** Says when it is time to look at the page again, and then forgets all that it was watching. */
export interface PageWatcher {
  /** Nodes coming and going in each tree from `node` up to the page, and `attribute` there. */
  watchTreesAbove(node: Node): void;
  watchAttributes(node: Node, names?: string[]): void;
}

/** The host of a shadow root, or the frame of a document. */
function holderOf(root: Node): Element | null | undefined {
  if (root.nodeType === Node.DOCUMENT_NODE) return (root as Document).defaultView?.frameElement;
  if (root.nodeType === Node.DOCUMENT_FRAGMENT_NODE) return (root as ShadowRoot).host;
}

export function createPageWatcher(attribute: string, scan: () => void): PageWatcher {
  const observe = createPageObserver(scan);

  function watchTreesAbove(node: Node): void {
    const root = node.getRootNode();
    observe(root, containerChanges(attribute));
    const holder = root !== document && holderOf(root);
    if (holder) watchTreesAbove(holder);
  }

  return {
    watchTreesAbove,
    watchAttributes(node, attributeFilter) {
      if (node.nodeType === Node.ELEMENT_NODE) observe(node, { attributes: true, attributeFilter });
    },
  };
}
