/* The tree as it is rendered: through open shadow roots and their slots. */

export const parentOf = (element: Element): Element | null =>
  element.assignedSlot ?? element.parentElement ?? (element.parentNode as ShadowRoot | null)?.host ?? null;

export function childrenOf(element: Element): Element[] {
  const assigned = element.localName === 'slot' ? (element as HTMLSlotElement).assignedElements() : [];
  return assigned.length ? assigned : [...(element.shadowRoot ?? element).children];
}

export const isRoot = (element: Element): boolean => element === document.documentElement || element === document.body;

/** The element and those above it, short of the body. */
export function ancestorsOf(element: HTMLElement): HTMLElement[] {
  const ancestors: HTMLElement[] = [];
  for (let at: Element | null = element; at && !isRoot(at); at = parentOf(at)) ancestors.push(at as HTMLElement);
  return ancestors;
}
