import { isString } from '../base/kinds';
import { overrideStyle } from '../dom/override';

// Attributes rather than memory, so that HTML which was saved and restored can be put right too.
const FRAME_MARK = 'data-xdm-frame';
const HIDDEN_MARK = 'data-xdm-hidden';

const LOADING_STYLE: Keyframe = { visibility: 'hidden', maxHeight: 0, minHeight: 0, borderWidth: 0 };

/**
 * Makes a frame take no room until its widget is ready, so that an error page never shows. It keeps its
 * width, so the guest lays out correctly. Returns what shows it.
 */
export function conceal(iframe: HTMLIFrameElement): () => void {
  iframe.setAttribute(FRAME_MARK, '');
  return overrideStyle(iframe, LOADING_STYLE);
}

/** Removes frames left by an earlier mount, and shows the site's own content again. */
export function resetContainer(container: Element | ShadowRoot): void {
  for (const child of [...container.children] as HTMLElement[]) {
    const display = child.getAttribute(HIDDEN_MARK);
    if (child.hasAttribute(FRAME_MARK)) child.remove();
    else if (isString(display)) {
      child.style.display = display;
      child.removeAttribute(HIDDEN_MARK);
    }
  }
}

/** Hides the site's own content, leaving its nodes in place for whichever framework owns them. Returns the undo. */
export function hideFallback(container: Element | ShadowRoot): () => void {
  const texts = new Map<Node, string | null>();
  for (const node of container.childNodes) {
    const element = node as HTMLElement;
    if (node.nodeType === Node.TEXT_NODE) {
      texts.set(node, node.nodeValue);
      node.nodeValue = '';
    } else if (element.style && !element.hasAttribute(FRAME_MARK)) {
      element.setAttribute(HIDDEN_MARK, element.style.display);
      element.style.setProperty('display', 'none', 'important');
    }
  }
  return () => {
    texts.forEach((text, node) => (node.nodeValue ||= text));
    resetContainer(container);
  };
}
