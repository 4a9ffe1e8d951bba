/* What jsdom lacks of CSS. Customers run their pages' unit tests there. */
import { noop } from '../base/promises';
import { listen } from '../base/signals';

/** A namespace's prefix in a selector or a property's name. Of its characters, only this one means something there. */
export const escapePrefix = (prefix: string): string => prefix.replace(/\$/g, '\\$');

export const isValidCss = (property: string, value: string): boolean =>
  globalThis.CSS?.supports(property, value) ?? true;

export const matchesMedia = (query: string): boolean => !!self.matchMedia?.(query).matches;

/** Returns a stopper. */
export function watchMedia(query: string, onChange: () => void): () => void {
  const list = self.matchMedia?.(query);
  // A test's own stand-in for matchMedia often has no events.
  return (list as Partial<MediaQueryList>)?.addEventListener ? listen(list, 'change', onChange) : noop;
}

/** A property's name as CSS spells it, given in camel or kebab case. */
export const cssName = (name: string): string =>
  name.startsWith('--') ? name : name.replace(/[A-Z]/g, '-$&').toLowerCase();

/** Whether a computed colour paints anything. */
export const hasColor = (color: string): boolean => !/^(transparent|)$|^rgba.*, 0\)|\/ 0\)/.test(color);

/* For faults of one browser that no feature test shows. */

export const isWebKit = (): boolean => navigator.vendor?.startsWith('Apple');

export const isFirefox = (): boolean => 'mozInnerScreenX' in window;

export const overflowOf = (element: Element): string => getComputedStyle(element).overflowY;

/** The viewport takes its overflow from the root, or from the body when only that has one. */
export function overflowOwner(): Element {
  const { documentElement: root, body } = document;
  return overflowOf(root) === 'visible' && overflowOf(body) !== 'visible' ? body : root;
}
