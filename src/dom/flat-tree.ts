/* The tree as it is rendered: through open shadow roots and their slots. */

export const parentOf = (element: Element): Element | null =>
  element.assignedSlot ?? element.parentElement ?? (element.parentNode as ShadowRoot | null)?.host ?? null;

export function childrenOf(element: Element): Element[] {
  const assigned = element.localName === 'slot' ? (element as HTMLSlotElement).assignedElements() : [];
  return assigned.length ? assigned : [...(element.shadowRoot ?? element).children];
}
