import { restartable } from '../../base/signals';
import { USES_SHARE } from '../../base/uses';
import { isSameValue } from '../../base/values';
import type { Additions, Host } from '../../connection/feature';
import type { Context } from '../../core/types';
import { cssName } from '../../dom/css';
import { boxOf, parentOf } from '../../dom/tree';
import { watchStyles, watchUrl } from '../../dom/watch';
import { CONTEXT, type Share, type ShareConfig } from './protocol';

/** A page made from `srcdoc` has its parent's address. A file's path is the visitor's own business. */
function urlWith(names: readonly string[]): Pick<Context, 'url'> {
  const { origin, pathname, protocol, searchParams } = new URL(
    location.protocol === 'about:' ? document.baseURI : location.href,
  );
  const query = `${new URLSearchParams([...searchParams].filter(([name]) => names.includes(name)))}`;
  return origin === 'null' || /^(file|blob):/.test(protocol) ? {} : { url: origin + pathname + (query && `?${query}`) };
}

const langOf = (element: Element | null): string =>
  element ? (element.getAttribute('lang') ?? langOf(parentOf(element))) : '';

/**
 * Reads what `share` asks for, and nothing else. `page` is the element whose styles count. A site may set custom properties on the `container` of an overlay as well.
 */
function readPage({ url, lang, styles }: Share, page: Element, container: Element): Context {
  const valueAt = (element: Element, name: string): string =>
    getComputedStyle(element).getPropertyValue(cssName(name)).trim();
  const valueOf = (name: string): string => (name.startsWith('--') && valueAt(container, name)) || valueAt(page, name);
  return {
    ...(url && urlWith(url === true ? [] : url)),
    ...(lang && { lang: langOf(page), dir: valueOf('direction') as Context['dir'] }),
    ...(styles?.length && { styles: Object.fromEntries(styles.map((name) => [name, valueOf(name)])) }),
  };
}

export function contextHost({
  config,
  iframe,
  owner: { overlay },
  events,
  notify,
  isOpen,
  signal,
}: Host<ShareConfig>): Additions {
  const share = config.share || {};
  const watching = restartable(signal);
  let sent: Context | undefined;
  let watched: Element | undefined;

  const containerOf = (): Element => boxOf(iframe.parentNode ?? document.body);
  // An overlay's own elements have our styles, not the site's.
  const pageOf = (): Element => (overlay ? document.body : containerOf());
  const read = (): Context => ({
    ...(overlay?.read() ?? { display: 'inline', isOpen: true }),
    ...(USES_SHARE && readPage(share, pageOf(), containerOf())),
  });

  function watch(): void {
    const signal = watching();
    watched = pageOf();
    if (share.url) watchUrl(send, signal);
    if (share.lang || share.styles?.length)
      for (const element of new Set([watched, containerOf()])) watchStyles(element, send, signal);
  }

  function send(): void {
    // If the guest has gone, a message would wait for the next one, and arrive after a newer welcome.
    if (!isOpen()) return;
    // A router may have replaced the body.
    if (USES_SHARE && watched !== pageOf()) watch();
    const context = read();
    if (!isSameValue(sent, context)) notify(CONTEXT, [(sent = context)]);
  }

  if (USES_SHARE) events.on('connect', watch);
  events.on('disconnect', watching);
  overlay?.watch(send);
  return { welcome: () => ({ context: (sent = read()) }) };
}
