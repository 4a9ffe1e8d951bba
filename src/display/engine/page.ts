/* What a modal overlay does to the page behind it, and hears from it. Each function returns its undo. */
import { listen, stopAll } from '../../base/listen';
import { noop } from '../../base/promises';
import { overflowOwner } from '../../dom/overflow';
import { overrideStyle } from '../../dom/override';

/** No style is written, so nothing can be left behind, and locks of several overlays simply add up. */
export function lockScrolling(): () => void {
  const root = document.documentElement;
  const scrollbar = document.compatMode === 'BackCompat' ? 0 : innerWidth - root.clientWidth;
  const undo = [
    overrideStyle(overflowOwner(), { overflow: 'hidden' }),
    overrideStyle(root, { paddingRight: `${Math.max(0, scrollbar)}px` }, 'add'),
  ];
  return () => stopAll(undo);
}

// An attribute rather than memory, since a router may put a copy of the body in its place.
const INERT_MARK = 'data-xdm-inert';
let inertHolders = 0;

/** Stands in for the top layer. What the page adds later, such as a bank's challenge, stays usable. */
export function makeInert(): () => void {
  function mark(selector: string, isInert: boolean): void {
    for (const element of document.querySelectorAll(selector))
      for (const name of ['inert', INERT_MARK]) element.toggleAttribute(name, isInert);
  }

  inertHolders++;
  mark('body>:not([inert])', true);
  return () => void (--inertHolders || mark(`[${INERT_MARK}]`, false));
}

/** A query or a plain fragment may change under an open overlay. */
const currentRoute = (): string => location.pathname + (/^#[/!]/.test(location.hash) ? location.hash : '');

/** Calls `onLeave` when a router has shown another page, or has dropped `host`. */
export function watchRoute(host: Element, onLeave: () => void): () => void {
  const [route, { body }] = [currentRoute(), document];
  // jsdom reports its own teardown, by when `location` throws.
  const look = (): unknown =>
    self.document && (route !== currentRoute() || body !== document.body || !host.isConnected) && onLeave();
  // Not every browser has an event for `pushState`, but every router changes the page.
  const observer = new MutationObserver(look);
  const { navigation } = window as { navigation?: EventTarget };
  observer.observe(document, { subtree: true, childList: true });
  const stops = [
    () => observer.disconnect(),
    listen(window, 'popstate', look),
    navigation instanceof EventTarget ? listen(navigation, 'currententrychange', look) : noop,
  ];
  return () => stopAll(stops);
}

/** Keeps `--top` and `--screen` at the part of the page that a phone's keyboard leaves. */
export function followKeyboard({ style }: HTMLElement): () => void {
  const viewport = self.visualViewport;
  if (!viewport) return noop;

  const update = (): void => {
    // A visitor who has zoomed in wants to pan, not a smaller dialog.
    const isZoomed = viewport.scale > 1.01;
    style.setProperty('--top', isZoomed ? '' : `${viewport.offsetTop}px`);
    style.setProperty('--screen', isZoomed ? '' : `${viewport.height}px`);
  };
  const stops = ['resize', 'scroll'].map((type) => listen(viewport, type, update));
  update();
  return () => stopAll(stops);
}

/** The site's own modal makes all else inert, or takes the focus back, unless that is modal too. */
export function siteHasModal(): boolean {
  // Cookie banners call themselves dialogs too, so this goes by where the focus is. A modal has it.
  return !!document.activeElement?.closest(
    'dialog,[role=dialog],[role=alertdialog],[aria-modal=true],[role=presentation]',
  );
}
