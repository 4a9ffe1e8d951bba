/*
 * All that needs a page to be laid out. Customers run their unit tests in jsdom or happy-dom, which have no layout, and
 * there each of these does nothing.
 */
import { listen, onAbort, until } from '../base/signals';
import { boxOf, parentOf } from './tree';

/** Test suites fill in many of the missing members, and have no use for this one. */
export const hasLayout = (): boolean => 'VisualViewport' in globalThis;

export const isValidCss = (property: string, value: string): boolean => !hasLayout() || CSS.supports(property, value);

export const matchesMedia = (query: string): boolean => hasLayout() && matchMedia(query).matches;

export function watchMedia(query: string, onChange: () => void, signal?: AbortSignal): void {
  if (hasLayout()) listen(matchMedia(query), 'change', onChange, signal);
}

export function watchSize(elements: Element[], onChange: () => void, signal: AbortSignal): void {
  if (!hasLayout()) return;
  const observer = new ResizeObserver(onChange);
  for (const element of elements) observer.observe(element);
  until(signal, observer);
}

/** A constructed sheet passes any CSP. Safari has them from 16.4. */
export function addSheet(root: ShadowRoot, css: string): void {
  if (!hasLayout()) return;
  if (!root.adoptedStyleSheets)
    return root.append(Object.assign(document.createElement('style'), { textContent: css }));
  const sheet = new (root.ownerDocument.defaultView ?? window).CSSStyleSheet();
  sheet.replaceSync(css);
  root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
}

export type Override = [element: Element, style: Keyframe, composite?: 'add'];

/** An animation overrides styles without touching the DOM. */
function animate([element, style, composite]: Override): Animation[] {
  if (!hasLayout()) return [];
  const animation = element.animate([style, style], { fill: 'both', composite });
  // Browsers remove a finished animation once another has the same properties, unless it is persisted.
  animation.persist();
  return [animation];
}

export function overrideStyles(signal: AbortSignal, ...overrides: Override[]): void {
  for (const animation of overrides.flatMap(animate)) onAbort(signal, () => animation.cancel());
}

/** Gives what `read` finds while the overrides apply. */
export function withStyles<T>(overrides: Override[], read: () => T): T {
  const animations = overrides.flatMap(animate);
  const result = read();
  for (const animation of animations) animation.cancel();
  return result;
}

/** The nearest element, at or above this one, that has a box in layout. Observers hear nothing of any other. */
export function layoutBoxOf(element: Element): Element {
  const parent = getComputedStyle(element).display === 'contents' && parentOf(element);
  return parent ? layoutBoxOf(parent) : element;
}

const NEAR = '400px';

/** Runs `task` when `container` comes near the viewport. */
export function whenNear(container: Element | ShadowRoot, task: () => void, signal: AbortSignal): void {
  if (!hasLayout()) return;
  const element = boxOf(container);
  const observer = new IntersectionObserver(
    (entries) => {
      if (!entries.some((entry) => entry.isIntersecting)) return observeStandIn();
      stop();
      task();
    },
    // `rootMargin` reaches past the viewport, and `scrollMargin` past any scroller in between.
    { rootMargin: NEAR, scrollMargin: NEAR } as IntersectionObserverInit,
  );
  const filler = document.createElement('template');
  const children = new MutationObserver(observeStandIn);

  /** Under `display: contents`, the fallback shows where the container is. With none, its parent must do. */
  function observeStandIn(): void {
    // Themes hide elements that are `:empty`, and a hidden one is never near.
    if (element.matches(':empty') && getComputedStyle(element).display === 'none') element.append(filler);
    const box = layoutBoxOf(element);
    if (box === element) return;
    observer.observe([...element.children].find((child) => child.getClientRects().length) ?? box);
    children.observe(element, { childList: true });
  }

  function stop(): void {
    observer.disconnect();
    children.disconnect();
    filler.remove();
  }

  observer.observe(element);
  onAbort(signal, stop);
}

/** Whether the colour scheme that `element` ends up with is dark. No property says so, but the system's colours do. */
export const isDark = (element: Element): boolean =>
  Number(
    /\d+/.exec(withStyles([[element, { outlineColor: 'Canvas' }]], () => getComputedStyle(element).outlineColor)),
  ) < 128;
