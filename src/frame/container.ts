import { check } from '../jsonrpc/errors';
import { isString } from '../jsonrpc/kinds';
import { listen } from '../transport/endpoint';

/** An element, a shadow root, an element's id, or a selector. */
export type Container = Element | ShadowRoot | string;

function query(selector: string): Element | null {
  try {
    return document.getElementById(selector) ?? document.querySelector(selector);
  } catch {
    // Not a selector. It may still be an id that the parser has yet to reach.
    return null;
  }
}

/** Runs `task` once the document is parsed: now, if it is. Returns a canceller. */
export function whenParsed(task: () => void): () => void {
  if (document.readyState === 'loading') return listen(document, 'DOMContentLoaded', task);
  task();
  return () => {};
}

/** Finds a container, the body by default. Gives `undefined` if the parser may yet reach it. */
export function findContainer(container: Container | null | undefined): Element | ShadowRoot | undefined {
  const found = isString(container) ? query(container.trim()) : (container ?? document.body);
  if (!found && document.readyState === 'loading') return;
  check(found?.appendChild, 'container', `an element, or the id or selector of one in the page, not "${container}"`);
  return found;
}

/** Runs `task` when `container` comes near the viewport. Returns a canceller. */
export function whenNear(container: Element | ShadowRoot, task: () => void): () => void {
  const observer = new IntersectionObserver(
    (entries) => {
      if (!entries.some((entry) => entry.isIntersecting)) return;
      observer.disconnect();
      task();
    },
    { rootMargin: '400px' },
  );
  observer.observe(container.nodeType === Node.ELEMENT_NODE ? (container as Element) : (container as ShadowRoot).host);
  return () => observer.disconnect();
}
