/*
 * Brings a place in the guest into the visitor's view, though it is the host that must scroll.
 *
 *   guest → rpc.reveal   The place's top and bottom, and the options of `scrollIntoView`. A host obeys only while
 *                        some of the frame is on screen.
 *
 * Under a host that has no such method, `scrollIntoView` does it, except in WebKit. Both at once would overshoot.
 */
import { listen } from '../base/listen';
import { decode } from '../base/url';
import type { Reveal } from '../dom/reveal';
import { readPixels } from '../frame/resize';
import { scrollToRange } from '../frame/viewport';
import type { Session } from '../jsonrpc/session';
import { isHostConfig } from '../rpc/config';
import type { Part, Plan } from '../rpc/plan';

const REVEAL = 'rpc.reveal';

export function createReveal({ call }: Session, { dialect }: Plan): Reveal {
  // Taken now: auto-size wraps it while connected, and the wrapper calls us.
  const { scrollIntoView } = Element.prototype;

  return (element, how) => {
    const scrollNatively = (): void => scrollIntoView.call(element, how);
    const { top, bottom } = element.getBoundingClientRect();
    const margin = parseFloat(getComputedStyle(element).scrollMarginTop) || 0;
    if (dialect) scrollNatively();
    else call(REVEAL, [Math.max(0, top - margin), Math.max(0, bottom), how]).catch(scrollNatively);
  };
}

/** The element that a link leads to, if it is on this page. */
function targetOf({ href, hash }: Pick<URL, 'href' | 'hash'>): Element | undefined {
  if (!hash || href.split('#')[0] !== location.href.split('#')[0]) return;
  const names = [hash.slice(1), decode(hash.slice(1))];
  const found = names.map((name) => document.getElementById(name) ?? document.getElementsByName(name)[0]).find(Boolean);
  return found ?? (/^#top$/i.test(hash) ? document.documentElement : undefined);
}

/** Browsers keep a jump to a fragment inside the frame, where a guest as tall as its content has nothing to scroll. */
export const linksGuest: Part = (plan) => {
  if (isHostConfig(plan.config) || window.parent === window) return;

  return (session) => {
    const reveal = createReveal(session, plan);

    function follow(event: MouseEvent): void {
      const link = (event.composedPath() as HTMLAnchorElement[]).find((node) => node.matches?.('a[href],area[href]'));
      const opensElsewhere =
        event.ctrlKey || event.metaKey || event.shiftKey || !['', '_self'].includes(link?.target ?? '');
      // Later, when the page's own listeners have had their say, and the browser has scrolled what it can.
      if (link && !opensElsewhere) setTimeout(() => event.defaultPrevented || show(targetOf(link)));
    }

    function show(target?: Element): void {
      if (target) reveal(target, { block: scrollY ? 'nearest' : 'start' });
    }

    return listen(window, 'click', follow, true);
  };
};

export const revealHost: Part = ({ role }) => {
  const iframe = role?.iframe;
  if (!iframe) return;

  return ({ registry }) => {
    registry.defaults.set(REVEAL, (top: unknown, bottom: unknown, how: ScrollIntoViewOptions) => {
      const frame = iframe.getBoundingClientRect();
      if (frame.bottom > 0 && frame.top < innerHeight)
        scrollToRange(iframe, readPixels(top, 'top'), readPixels(bottom, 'bottom'), how);
    });
  };
};
