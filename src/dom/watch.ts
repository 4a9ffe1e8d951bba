/* Changes of a page that have no event of their own. */
import { listen, restartable, until } from '../base/signals';
import { hasLayout, watchMedia } from './layout';
import { parentOf } from './tree';

export const PREFERS_DARK = '(prefers-color-scheme: dark)';

/**
 * Calls `listener` when the styles that `element` inherits may have changed: by an attribute above it, a stylesheet, a
 * media query or a transition. It costs nothing on a still page.
 */
export function watchStyles(element: Element, listener: () => void, signal: AbortSignal): void {
  let frame = 0;
  // Once a frame, when the browser works out the styles anyway.
  const onChange = (): void => {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(() => signal.aborted || listener());
  };
  const page = element.ownerDocument;
  const observer = until(signal, new MutationObserver(onChange));
  const ancestors: unknown[] = [];
  for (let at: Element | null = element; at; at = parentOf(at)) {
    ancestors.push(at);
    // Routers put a new body in the root, and themes put styles in the body.
    observer.observe(at, { attributes: true, childList: true });
  }
  for (const holder of page.querySelectorAll('head,body style,body link'))
    observer.observe(holder, { subtree: true, childList: true, attributes: true, characterData: true });
  watchMedia(PREFERS_DARK, onChange, signal);
  listen(window, 'resize', onChange, signal);
  listen(page, 'load', ({ target }: Event) => (target as Element).localName === 'link' && onChange(), signal, true);
  listen(page, 'transitionend', ({ target }: Event) => ancestors.includes(target) && onChange(), signal, true);
  // A switch may be a checkbox that a `:has()` rule looks at.
  listen(page, 'change', onChange, signal, true);
}

/** Calls `onChange` when a router may have changed the page's URL. */
export function watchUrl(onChange: () => void, signal: AbortSignal): void {
  const { navigation } = window as { navigation?: { currentEntry?: object } };
  if (navigation?.currentEntry) return listen(navigation, 'currententrychange', onChange, signal);
  // Older browsers have no event for `pushState`, but every router changes the page.
  until(signal, new MutationObserver(onChange)).observe(document, {
    subtree: true,
    childList: true,
    characterData: true,
  });
  listen(window, 'popstate', onChange, signal);
}

/** Which page a router shows. A query or a plain fragment does not make it another. */
export const currentRoute = (): string => location.pathname + (/^#[/!]/.test(location.hash) ? location.hash : '');

/** Calls `start` now, and again when `document.open()` has wiped the page's listeners. Its signal aborts at that time. */
export function onEachRewrite(start: (signal: AbortSignal) => void): void {
  const page = restartable();
  let isListening = false;

  function startIfWiped(): void {
    isListening = false;
    // No event tells of it. A router that only replaces the root leaves this listener.
    document.dispatchEvent(new Event('xdm:probe'));
    if (isListening) return;
    const signal = page();
    listen(document, 'xdm:probe', () => (isListening = true), signal);
    start(signal);
  }

  startIfWiped();
  if (hasLayout()) new MutationObserver(startIfWiped).observe(document, { childList: true });
}
