import { noop } from '../base/promises';
import { listen, stopAll } from '../base/signals';
import { watchMedia } from './css';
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

export const PREFERS_DARK = '(prefers-color-scheme: dark)';

/**
 * Calls `listener` when the styles that `element` inherits may have changed: by an attribute above it, a stylesheet, a
 * media query or a transition. It costs nothing on a still page. Returns a stopper.
 */
export function watchStyles(element: Element, listener: () => void): () => void {
  let frame = 0;
  // Once a frame, when the browser works out the styles anyway.
  const onChange = (): void => {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(listener);
  };
  const { ownerDocument } = element;
  const observer = new MutationObserver(onChange);
  const ancestors: unknown[] = [];
  for (let at: Element | null = element; at; at = parentOf(at)) {
    ancestors.push(at);
    // Routers put a new body in the root, and themes put styles in the body.
    observer.observe(at, { attributes: true, childList: true });
  }
  for (const holder of ownerDocument.querySelectorAll('head,body style,body link'))
    observer.observe(holder, { subtree: true, childList: true, attributes: true, characterData: true });
  const stops = [
    () => observer.disconnect(),
    () => cancelAnimationFrame(frame),
    watchMedia(PREFERS_DARK, onChange),
    listen(window, 'resize', onChange),
    listen(ownerDocument, 'load', ({ target }: Event) => (target as Element).localName === 'link' && onChange(), true),
    listen(ownerDocument, 'transitionend', ({ target }: Event) => ancestors.includes(target) && onChange(), true),
    // A switch may be a checkbox that a `:has()` rule looks at.
    listen(ownerDocument, 'change', onChange, true),
  ];
  return () => stopAll(stops);
}

/** Calls `onChange` when a router may have changed the page's URL. Returns a stopper. */
export function watchUrl(onChange: () => void): () => void {
  const { navigation } = window as { navigation?: { currentEntry?: object } };
  if (navigation?.currentEntry) return listen(navigation, 'currententrychange', onChange);
  // Older browsers have no event for `pushState`, but every router changes the page.
  const observer = new MutationObserver(onChange);
  observer.observe(document, { subtree: true, childList: true, characterData: true });
  const stops = [() => observer.disconnect(), listen(window, 'popstate', onChange)];
  return () => stopAll(stops);
}

/** Which page a router shows. A query or a plain fragment does not make it another. */
export const currentRoute = (): string => location.pathname + (/^#[/!]/.test(location.hash) ? location.hash : '');
