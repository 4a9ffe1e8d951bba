import { noop } from '../base/promises';
import { parentOf } from './tree';

const NEAR = '400px';

/** The element that stands for a container. */
export const boxOf = (container: Element | ShadowRoot): Element =>
  container.nodeType === Node.ELEMENT_NODE ? (container as Element) : (container as ShadowRoot).host;

/** The nearest element, at or above this one, that has a box in layout. Observers hear nothing of any other. */
export function layoutBoxOf(element: Element): Element {
  const parent = getComputedStyle(element).display === 'contents' && parentOf(element);
  return parent ? layoutBoxOf(parent) : element;
}

/** Runs `task` when `container` comes near the viewport. Returns a canceller. */
export function whenNear(container: Element | ShadowRoot, task: () => void): () => void {
  // jsdom has no viewport to come near.
  if (!self.IntersectionObserver) return noop;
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
  return stop;
}

export function watchSize(elements: Element[], onChange: () => void): () => void {
  // jsdom has no layout.
  if (!self.ResizeObserver) return noop;
  const observer = new ResizeObserver(onChange);
  for (const element of elements) observer.observe(element);
  return () => observer.disconnect();
}
