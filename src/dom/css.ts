/** A namespace's prefix in a selector or a property's name. Of its characters, only this one means something there. */
export const escapePrefix = (prefix: string): string => prefix.replace(/\$/g, '\\$');

/** A property's name as CSS spells it, given in camel or kebab case. */
export const cssName = (name: string): string =>
  name.startsWith('--') ? name : name.replace(/[A-Z]/g, '-$&').toLowerCase();

/** Whether a computed colour paints anything. */
export const hasColor = (color: string): boolean => !/^(transparent|)$|^rgba.*, 0\)|\/ 0\)/.test(color);

export const overflowOf = (element: Element): string => getComputedStyle(element).overflowY;

/** The viewport takes its overflow from the root, or from the body when only that has one. */
export function overflowOwner(): Element {
  const { documentElement: root, body } = document;
  return overflowOf(root) === 'visible' && overflowOf(body) !== 'visible' ? body : root;
}

const SIDES = { height: ['top', 'bottom'], width: ['left', 'right'] };

/** The borders and padding that an element's `height` or `width` includes. */
export function trimOf(element: Element, axis: 'height' | 'width'): number {
  const style = getComputedStyle(element);
  if (style.boxSizing !== 'border-box') return 0;
  return SIDES[axis]
    .flatMap((side) => [`border-${side}-width`, `padding-${side}`])
    .reduce((sum, property) => sum + parseFloat(style.getPropertyValue(property)), 0);
}

// For faults of one browser that no feature test shows.
export const isWebKit = (): boolean => navigator.vendor?.startsWith('Apple');
export const isFirefox = (): boolean => 'mozInnerScreenX' in window;
