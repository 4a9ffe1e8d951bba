import { listen, stopAll } from '../base/signals';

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
