import { containerChanges, createPageObserver } from '../front/page-observer';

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
