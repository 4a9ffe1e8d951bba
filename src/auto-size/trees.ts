import { noop } from '../base/promises';

// NodeFilter.SHOW_ELEMENT, whose name no minifier can shorten.
const SHOW_ELEMENT = 1;

/** The document and the open shadow roots in it. No observer or selector reaches from one into another. */
export interface Trees {
  all(): (Document | ShadowRoot)[];
  /** Finds the shadow roots at and below a node that is new to the page. */
  search(node: Node): void;
  /** Takes in the node's own shadow root, if it has one. */
  note(node: EventTarget): void;
}

export function createTrees(onFound: (tree: Document | ShadowRoot) => void): Trees {
  const trees = new Set<Document | ShadowRoot>();
  const awaited = new Set<string>();

  function add(tree: Document | ShadowRoot): void {
    if (trees.has(tree)) return;
    trees.add(tree);
    onFound(tree);
    search(tree);
  }

  function note(node: EventTarget): void {
    const { shadowRoot, localName } = node as Element;
    if (shadowRoot) add(shadowRoot);
    else if (localName?.includes('-') && !awaited.has(localName) && !customElements.get(localName)) {
      // Being defined gives an element its shadow root, and changes nothing that an observer sees.
      awaited.add(localName);
      customElements.whenDefined(localName).then(() => all().forEach(search), noop);
    }
  }

  function search(node: Node): void {
    const walker = document.createTreeWalker(node, SHOW_ELEMENT);
    do note(walker.currentNode);
    while (walker.nextNode());
  }

  function all(): (Document | ShadowRoot)[] {
    for (const tree of trees) if (!tree.isConnected) trees.delete(tree);
    return [...trees];
  }

  add(document);
  return { all, search, note };
}
