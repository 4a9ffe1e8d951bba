// Milliseconds between checks of a page that keeps changing. The observer is off in between, so it costs nothing.
const SCAN_DELAY = 50;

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
  let isDue = false;
  const observer = new MutationObserver(() => {
    observer.disconnect();
    isDue = true;
    setTimeout(() => {
      isDue = false;
      scan();
    }, SCAN_DELAY);
  });

  function watchTreesAbove(node: Node): void {
    if (isDue) return;
    const root = node.getRootNode();
    observer.observe(root, { subtree: true, childList: true, attributeFilter: [attribute] });
    const holder = root !== document && holderOf(root);
    if (holder) watchTreesAbove(holder);
  }

  return {
    watchTreesAbove,
    watchAttributes(node, attributeFilter) {
      if (!isDue && node.nodeType === Node.ELEMENT_NODE) observer.observe(node, { attributes: true, attributeFilter });
    },
  };
}
