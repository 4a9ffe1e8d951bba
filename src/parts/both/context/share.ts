/* Reads from the host's page what `share` asks for, and nothing else. */
import { isObject, isString } from '../../../base/kinds';
import { warn } from '../../../base/report';
import { cssName } from '../../../dom/css';
import { parentOf } from '../../../dom/flat-tree';
import type { Context, Share } from '../../../base/context';

const isNames = (list: unknown): boolean => Array.isArray(list) && list.every(isString);
const isFlag = (value: unknown): boolean => typeof value === 'boolean';

/** Earlier releases ignored this key, so a bad value only warns, and shares nothing. */
export function readShare(share: unknown): Share {
  if (!share) return {};
  const { url = false, lang = false, styles = [], ...others } = Object(share);
  if (
    isObject(share) &&
    (isFlag(url) || isNames(url)) &&
    isFlag(lang) &&
    isNames(styles) &&
    !Object.keys(others).length
  )
    return { url, lang, styles };
  warn('"share" takes url (true or a list of query parameters), lang (true) and styles (a list of CSS properties)');
  return {};
}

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
