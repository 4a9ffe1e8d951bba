import { noop } from '../../base/promises';
import { stopAll } from '../../base/signals';
import { isSameValue } from '../../base/values';
import { isHostConfig } from '../../connection/config';
import type { Part } from '../../connection/feature';
import type { Context, Share } from '../../connection/types';
import { cssName } from '../../dom/css';
import { boxOf, watchStyles, watchUrl } from '../../dom/observe';
import { parentOf } from '../../dom/tree';
import { CONTEXT, OVERLAY_METHODS } from './protocol';

/** An event for this part: the overlay has opened or closed. */
export const TOGGLED = 'toggled';

/** List it after `dataHost`, and before the roles. */
export const contextHost: Part = (plan) => {
  const { config, handshake } = plan;
  if (!handshake || !isHostConfig(config) || config.popup !== undefined) return;
  const share = config.share || {};
  const sharesStyles = share.lang || share.styles?.length;
  let sent: Context | undefined;

  const containerOf = (): Element => boxOf((plan.role?.iframe?.parentNode ?? document.body) as Element);
  // An overlay's own elements have our styles, not the site's.
  const pageOf = (): Element => (plan.overlay ? document.body : containerOf());
  const read = (): Context => ({
    ...(plan.overlay?.() ?? { display: 'inline', isOpen: true }),
    ...readPage(share, pageOf(), containerOf()),
  });

  plan.handshake = { welcome: (accept) => ({ ...handshake.welcome?.(accept), context: (sent = read()) }) };

  return ({ events, lifecycle, notify, registry }) => {
    const watchers: (() => void)[] = [];
    const stop = (): void => stopAll(watchers);
    let watched: Element | undefined;

    function watch(): void {
      stop();
      watched = pageOf();
      if (share.url) watchers.push(watchUrl(send));
      if (sharesStyles)
        for (const element of new Set([watched, containerOf()])) watchers.push(watchStyles(element, send));
    }

    function send(): void {
      // If the guest has gone, a message would wait for the next one, and arrive after a newer welcome.
      if (lifecycle.state === 'open') plan.role?.transport.wake?.();
      if (lifecycle.state !== 'open') return;
      // A router may have replaced the body.
      if (watched !== pageOf()) watch();
      const context = read();
      if (!isSameValue(sent, context)) notify(CONTEXT, [(sent = context)]);
    }

    for (const name of OVERLAY_METHODS) registry.defaults.set(name, noop);
    events.on('connect', watch);
    events.on('disconnect', stop);
    events.on(TOGGLED, send);
    return stop;
  };
};

/* Reads from the host's page what `share` asks for, and nothing else. */

function urlWith(names: readonly string[]): string {
  const query = `${new URLSearchParams([...new URLSearchParams(location.search)].filter(([name]) => names.includes(name)))}`;
  return location.origin + location.pathname + (query && `?${query}`);
}

const langOf = (element: Element | null): string =>
  element ? (element.getAttribute('lang') ?? langOf(parentOf(element))) : '';

/**
 * `page` is the element whose styles count. A site may set custom properties on the `container` of an overlay as well.
 */
export function readPage({ url, lang, styles }: Share, page: Element, container: Element): Context {
  const valueAt = (element: Element, name: string): string =>
    getComputedStyle(element).getPropertyValue(cssName(name)).trim();
  const valueOf = (name: string): string => (name.startsWith('--') && valueAt(container, name)) || valueAt(page, name);
  return {
    ...(url && { url: urlWith(url === true ? [] : url) }),
    ...(lang && { lang: langOf(page), dir: valueOf('direction') as Context['dir'] }),
    ...(styles?.length && { styles: Object.fromEntries(styles.map((name) => [name, valueOf(name)])) }),
  };
}
