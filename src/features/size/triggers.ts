import { noop } from '../../base/promises';
import { listen, until } from '../../base/signals';

// Changes of layout that leave no trace in the DOM: late media, CSS animation, :hover, :focus, :checked.
const EVENTS = [
  'load',
  'error',
  'loadedmetadata',
  'transitionrun',
  'transitionend',
  'animationstart',
  'animationend',
  'pointerover',
  'pointerout',
  'focusin',
  'focusout',
  'input',
  'toggle',
];

/** Where the page has changed. */
export interface Changes {
  added: Set<Element>;
  /** Their attributes or their text. */
  changed: Set<Element>;
  /** They were the target of an event. */
  touched: Set<Element>;
}

export const noChanges = (): Changes => ({ added: new Set(), changed: new Set(), touched: new Set() });

export interface Triggers {
  /** Gives the changes since it was last called. */
  takeChanges(): Changes;
  /** Counts the changes to elements, as against those to text and state. */
  revision(): number;
  readonly trees: Trees;
  /** Also watches the size of these elements, and no longer of the last ones. */
  watch(elements: Set<Element>): void;
}

/** Calls `onChange` when layout may have changed, saying whether the content did or only the viewport. */
export function watchLayout(onChange: (contentChanged: boolean) => void, signal: AbortSignal): Triggers {
  let watched = new Set<Element>();
  let changes = noChanges();
  let revision = 0;
  const onViewport = (): void => onChange(false);
  const sizes = new ResizeObserver(onViewport);
  const mutations = new MutationObserver((records) => {
    for (const { type, target, addedNodes } of records) {
      addedNodes.forEach((node) => {
        trees.search(node);
        if (node instanceof Element) changes.added.add(node);
      });
      // A text can give an empty box its size.
      const isText = type === 'characterData' || addedNodes[0]?.nodeType === Node.TEXT_NODE;
      if (type !== 'characterData') revision++;
      const element = type === 'characterData' ? target.parentElement : target;
      if (element instanceof Element && (isText || type === 'attributes')) changes.changed.add(element);
    }
    // What a script changes in answer to a resize is an effect of the viewport too.
    onChange(window.event?.type !== 'resize');
  });

  function onContent(event?: Event): void {
    if (signal.aborted) return;
    // A shadow root can be attached at any time, unseen until something happens in it.
    const path = event?.composedPath() ?? [];
    for (const target of path) trees.note(target);
    // A style sheet or a shadow root has come.
    if (!event || event.type === 'load') revision++;
    if (path[0] instanceof Element) changes.touched.add(path[0]);
    onChange(true);
  }

  const trees = createTrees((tree) => {
    if (signal.aborted) return;
    mutations.observe(tree, { subtree: true, childList: true, attributes: true, characterData: true });
    // Most of these events stay in their shadow root. So do the pointer's and the focus's, for a move within it.
    // The listeners are never removed, since the signal would then keep every tree alive.
    if (tree !== document) for (const type of EVENTS) listen(tree, type, onContent, undefined, true);
    onContent();
  });
  for (const type of EVENTS) listen(document, type, onContent, signal, true);
  listen(document.fonts, 'loadingdone', onContent, signal);
  listen(window, 'resize', onViewport, signal);
  for (const observer of [mutations, sizes]) until(signal, observer);

  return {
    trees,
    revision: () => revision,
    takeChanges() {
      const taken = changes;
      changes = noChanges();
      return taken;
    },
    watch(elements) {
      for (const element of watched) if (!elements.has(element)) sizes.unobserve(element);
      for (const element of elements) {
        if (!watched.has(element)) sizes.observe(element);
        trees.note(element);
      }
      watched = elements;
    },
  };
}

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

function createTrees(onFound: (tree: Document | ShadowRoot) => void): Trees {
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
