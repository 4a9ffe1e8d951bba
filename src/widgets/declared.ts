/* The one place that finds the containers which a page declares, and that follows the page for more. */
import { escapePrefix } from '../dom/css';

// Milliseconds between checks of a page that keeps changing. The observer is off in between, so it costs nothing.
const SCAN_DELAY = 50;

const attributeOf = (prefix: string): string => `data-${prefix}-widget`;

export const selectorOf = (prefix: string): string => `[${escapePrefix(attributeOf(prefix))}]`;

export const findDeclared = (prefix: string): Element[] => [...document.querySelectorAll(selectorOf(prefix))];

export const datasetOf = (container: Node): DOMStringMap => (container as HTMLElement).dataset ?? {};

/** The name of the container's widget, as typed. */
export const typedName = (container: Node, prefix: string): string | undefined =>
  datasetOf(container)[`${prefix}Widget`];

/** Tells the site's listeners what has become of a widget. */
export function emitAt(container: Node, prefix: string, type: string, detail: object): void {
  container.dispatchEvent(new CustomEvent(`${prefix}:${type}`, { bubbles: true, composed: true, detail }));
}

/** Watches a tree for nodes that come and go, or are declared. Or watches one node's attributes: those listed, or any. */
export type Observe = (node: Node, isTree: boolean, attributes?: string[]) => void;

/** Calls `scan` soon after a change to any node that it observes. By then it has stopped observing all of them. */
export function createPageObserver(prefix: string, scan: () => void): Observe {
  let isDue = false;
  const observer = new MutationObserver(() => {
    observer.disconnect();
    isDue = true;
    setTimeout(() => {
      isDue = false;
      scan();
    }, SCAN_DELAY);
  });
  return (node, isTree, attributeFilter = isTree ? [attributeOf(prefix)] : undefined) =>
    isDue || observer.observe(node, { subtree: isTree, childList: isTree, attributes: true, attributeFilter });
}
