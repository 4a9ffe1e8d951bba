/* What an open overlay does to the page behind it, and hears from it. */
import { listen, onAbort, until } from '../../../base/signals';
import { currentRoute, watchUrl } from '../../../dom/watch';
import { coverViewport } from '../front/elements';

// An attribute rather than memory, since a router may put a copy of the body in its place.
const INERT_MARK = 'data-xdm-inert';
let inertHolders = 0;

function setInert(element: Element, isInert: boolean): void {
  for (const name of ['inert', INERT_MARK]) element.toggleAttribute(name, isInert);
}

const showsAnything = (element: Element): boolean =>
  (!!(element as HTMLElement).offsetHeight && getComputedStyle(element).visibility === 'visible') ||
  [...element.children, ...(element.shadowRoot?.children ?? [])].some(showsAnything);

/** Stands in for the top layer. What the page adds or shows later, such as a bank's challenge, stays usable. */
export function makeInert(signal: AbortSignal): void {
  inertHolders++;
  for (const element of [...document.querySelectorAll('body>:not([inert])')].filter(showsAnything))
    setInert(element, true);
  onAbort(signal, () => {
    if (!--inertHolders) for (const element of document.querySelectorAll(`[${INERT_MARK}]`)) setInert(element, false);
  });
}

/** Calls `onLeave` when a router has shown another page, or has dropped `host`. */
export function watchRoute(host: Element, onLeave: () => void, signal: AbortSignal): void {
  const [route, { body }] = [currentRoute(), document];
  const checkPage = (): unknown =>
    (route !== currentRoute() || body !== document.body || !host.isConnected) && onLeave();
  const observer = until(signal, new MutationObserver(checkPage));
  for (const node of [document, document.documentElement]) observer.observe(node, { childList: true });
  watchUrl(checkPage, signal);
}

/** Keeps a dialog on the part of the page that a phone shows, which a keyboard or a wide page makes smaller. */
export function fillScreen(dialog: HTMLElement, signal: AbortSignal): void {
  const viewport = visualViewport as VisualViewport;
  let [scale, width] = [Infinity, 0];

  const update = (): void => {
    const screenWidth = Math.round(viewport.width * viewport.scale);
    // A visitor who zooms in wants to pan, not a smaller dialog. Turning the phone changes the scale too.
    if (viewport.scale > scale * 1.01 && Math.abs(screenWidth - width) < 2) return;
    [scale, width] = [viewport.scale, screenWidth];
    coverViewport(dialog, viewport);
  };
  for (const type of ['resize', 'scroll']) listen(viewport, type, update, signal);
  update();
}
