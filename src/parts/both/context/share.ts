/* Reads from the host's page what `share` asks for, and nothing else. */
import { cssName } from '../../../dom/css';
import { parentOf } from '../../../dom/tree';
import type { Context, Share } from '../../../base/context';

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
