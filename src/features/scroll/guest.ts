import { listen } from '../../base/signals';
import { decode } from '../../base/url';
import type { Side } from '../../connection/feature';
import { REVEAL } from './protocol';

/** Scrolls an element of the guest into the visitor's view, through the host's page too. */
export type Reveal = (element: Element, how: ScrollIntoViewOptions) => void;

/** If the host does not do it, `scrollIntoView` does, except in WebKit. Both at once would overshoot. */
function createReveal({ call }: Side): Reveal {
  // Taken now: auto-size wraps it while connected, and the wrapper calls us.
  const { scrollIntoView } = Element.prototype;

  return (element, how) => {
    // A hidden element has no place, and reads as the top of the page.
    if (!element.getClientRects().length) return;
    const scrollNatively = (): void => scrollIntoView.call(element, how);
    const { top, bottom } = element.getBoundingClientRect();
    const margin = parseFloat(getComputedStyle(element).scrollMarginTop) || 0;
    call(REVEAL, [Math.max(0, top - margin), Math.max(0, bottom), how]).catch(scrollNatively);
  };
}

/** The fragment that a link leads to, if that is on this page. */
function fragmentOf(link: HTMLAnchorElement): string | undefined {
  const written = `${link.getAttribute('href')}`.trim();
  if (location.protocol === 'about:' && written.startsWith('#')) return written;
  if (link.hash && link.href.split('#')[0] === location.href.split('#')[0]) return link.hash;
}

function targetOf(fragment: string): Element | undefined {
  const names = [fragment.slice(1), decode(fragment.slice(1))];
  const found = names.map((name) => document.getElementById(name) ?? document.getElementsByName(name)[0]).find(Boolean);
  return found ?? (/^#top$/i.test(fragment) ? document.documentElement : undefined);
}

/** Runs `task` after the last of the page's listeners for an event that is on its way down. */
function afterListeners(event: Event, task: () => void, signal: AbortSignal): void {
  for (const node of event.composedPath())
    listen(
      node,
      event.type,
      (current) => current === event && (node === window || event.cancelBubble) && task(),
      signal,
    );
}

/** Browsers keep a jump to a fragment inside the frame. */
function followLink(event: MouseEvent, reveal: Reveal): void {
  const link = (event.composedPath() as HTMLAnchorElement[]).find((node) => node.matches?.('a[href],area[href]'));
  const opensElsewhere =
    event.ctrlKey || event.metaKey || event.shiftKey || !['', '_self'].includes(link?.target ?? '');
  const fragment = link && !opensElsewhere && fragmentOf(link);
  if (!fragment) return;
  let isOurs = false;
  const click = new AbortController();

  function takeOver(): void {
    // A page made from `html` has the host's base URL, so the browser would load the host's page in the frame.
    isOurs = location.protocol === 'about:' && !event.defaultPrevented;
    if (!isOurs) return;
    event.preventDefault();
    location.hash = fragment as string;
  }

  afterListeners(event, takeOver, click.signal);
  // By then the browser has scrolled what it can.
  setTimeout(() => {
    click.abort();
    const target = (isOurs || !event.defaultPrevented) && targetOf(fragment);
    if (target) reveal(target, { block: scrollY ? 'nearest' : 'start' });
  });
}

export function scrollGuest(guest: Side): Reveal {
  const reveal = createReveal(guest);
  listen(window, 'click', (event: MouseEvent) => followLink(event, reveal), guest.signal, true);
  return reveal;
}
