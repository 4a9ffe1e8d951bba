import { check } from '../base/checks';
import { isString } from '../base/values';

/** An element, a shadow root, an element's id, or a selector. */
export type Container = Element | ShadowRoot | string;

export function queryContainer(selector: string): Element | null {
  try {
    return document.getElementById(selector.trim()) ?? document.querySelector(selector);
  } catch {
    // Not a selector. It may still be an id that the parser has yet to reach.
    return null;
  }
}

/** Finds a container, the body by default. Gives `undefined` if the parser may yet reach it. */
export function findContainer(container: Container | null | undefined): Element | ShadowRoot | undefined {
  const found = isString(container) ? queryContainer(container) : (container ?? document.body);
  if (!found && document.readyState === 'loading') return;
  check(found?.appendChild, 'container', `an element, or the id or selector of one in the page, not "${container}"`);
  return found;
}
