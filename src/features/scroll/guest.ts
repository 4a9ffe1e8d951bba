import { listen, stopAll } from '../../base/signals';
import { decode } from '../../base/url';
import { isFramedGuest } from '../../connection/config';
import type { Part } from '../../connection/feature';
import { createReveal } from './protocol';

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

/** Runs `task` after the last of the page's listeners for an event that is on its way down. Returns a canceller. */
function afterListeners(event: Event, task: () => void): () => void {
  const stops = event
    .composedPath()
    .map((node) =>
      listen(node, event.type, (current) => current === event && (node === window || event.cancelBubble) && task()),
    );
  return () => stopAll(stops);
}

/** Browsers keep a jump to a fragment inside the frame, where a guest as tall as its content has nothing to scroll. */
export const linksGuest: Part = (plan) => {
  if (!isFramedGuest(plan.config)) return;

  return (session) => {
    const reveal = createReveal(session, plan);

    function follow(event: MouseEvent): void {
      const link = (event.composedPath() as HTMLAnchorElement[]).find((node) => node.matches?.('a[href],area[href]'));
      const opensElsewhere =
        event.ctrlKey || event.metaKey || event.shiftKey || !['', '_self'].includes(link?.target ?? '');
      const fragment = link && !opensElsewhere && fragmentOf(link);
      if (!fragment) return;
      let isOurs = false;
      const stop = afterListeners(event, () => {
        // A page made from `html` has the host's base URL, so the browser would load the host's page in the frame.
        isOurs = location.protocol === 'about:' && !event.defaultPrevented;
        if (!isOurs) return;
        event.preventDefault();
        location.hash = fragment;
      });
      // By then the browser has scrolled what it can.
      setTimeout(() => {
        stop();
        const target = (isOurs || !event.defaultPrevented) && targetOf(fragment);
        if (target) reveal(target, { block: scrollY ? 'nearest' : 'start' });
      });
    }

    return listen(window, 'click', follow, true);
  };
};
