/* The tree as it is rendered: through open shadow roots and their slots. */
import { check } from '../base/checks';
import { attempt } from '../base/promises';
import { listen } from '../base/signals';
import { isString } from '../base/values';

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

/** The element that has the focus, inside any open shadow roots. */
export function focusedElement(): HTMLElement | null {
  let focused = document.activeElement;
  while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
  return focused as HTMLElement | null;
}

/** Runs `task` once the document is parsed: now, if it is. */
export function whenParsed(task: () => void, signal?: AbortSignal): void {
  if (document.readyState === 'loading') listen(document, 'DOMContentLoaded', task, signal);
  else task();
}

/** The element that stands for a container. */
export const boxOf = (container: Node): Element =>
  container.nodeType === Node.ELEMENT_NODE ? (container as Element) : (container as ShadowRoot).host;

/** An element, a shadow root, an element's id, or a selector. */
export type Container = Element | ShadowRoot | string;

/** A text that is no selector may still be an id that the parser has yet to reach. */
export const queryContainer = (selector: string): Element | null | undefined =>
  document.getElementById(selector.trim()) ?? attempt(() => document.querySelector(selector));

/** Finds a container, the body by default. Gives `undefined` if the parser may yet reach it. */
export function findContainer(container: Container | null | undefined): Element | ShadowRoot | undefined {
  const found = isString(container) ? queryContainer(container) : (container ?? document.body);
  if (!found && document.readyState === 'loading') return;
  check(found?.appendChild, 'container', `an element, or the id or selector of one in the page, not "${container}"`);
  return found;
}
