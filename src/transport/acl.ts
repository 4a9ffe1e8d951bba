import { check, invalidConfig } from '../base/checks';
import { warn } from '../base/errors';
import { parseUrl } from '../base/url';
import { isFunction, isString, isThenable, kindOf } from '../base/values';

export type AclEntry = string | RegExp | ((origin: string) => boolean);

/**
 * Origins allowed. In a string, `*` and `?` are wildcards and the whole origin must match; with no scheme it means
 * HTTPS, and for a loopback host HTTP too; in `^…$` it is a regular expression. Case, outer spaces, a trailing slash, a
 * default port and Unicode names are normalised. An empty list admits none.
 */
export type Acl = AclEntry | readonly AclEntry[];

export type OriginTest = (origin: string) => boolean;

/** `null` is the browser's name for an opaque origin. */
export const originOf = (url: string): string => parseUrl(url)?.origin ?? 'null';

const LOOPBACK = /^http:\/\/(([^/]+\.)?localhost|127(\.\d+){3}|\[::1])(:\d+)?$/;

function wildcardSource(pattern: string): string {
  return pattern.replace(/\*+|\W/g, (token) => (token[0] === '*' ? '[^/]*' : token === '?' ? '[^/]' : `\\${token}`));
}

function compilePattern(entry: string, option: string, impliesHttp?: boolean): OriginTest {
  const invalid = (expectation: string): Error => invalidConfig(option, `${expectation}, not "${entry}"`);
  if (entry === '*') return () => true;
  if (entry === 'null' || !entry) return (origin) => origin === entry;
  // Cordova and Electron have origins that are no address, such as `file://` and `app://.`.
  if (/^(?!http)[\w+.-]+:\/\/\.?\/?$/i.test(entry))
    return (origin) => origin === entry.toLowerCase().replace(/(\/\/.*)\/$/, '$1');
  if (/^\^.*\$$/.test(entry)) {
    try {
      // Compiling it alone first keeps an unbalanced bracket from escaping the anchors.
      const expression = new RegExp(`^(?:${new RegExp(entry).source})$`, 'i');
      return (origin) => expression.test(origin);
    } catch {
      throw invalid('a valid regular expression');
    }
  }

  const [, scheme, host, port = ''] =
    /^(?:([\w*?+.-]+):\/\/|\/\/)?(\[[\da-f:]+]|[^\s/\\:@#,;"'“”‘’^$()|]+)(:[\d*?]+)?\/?$/.exec(entry.toLowerCase()) ??
    [];
  if (!host || /^\.|\.\.|[=&%<>]/.test(host) || Number(port.slice(1)) > 65_535)
    throw invalid('one origin an entry, with no path or query, such as "https://*.shop.example"');
  const asciiHost = host.replace(/[^.]*[^ -~][^.]*/g, (label) => {
    const origin = originOf(`http://${label}`);
    if (origin === 'null' || /[*?]/.test(label))
      throw invalid('a valid host name, with wildcards in ASCII labels only');
    return origin.slice('http://'.length);
  });
  const expression = new RegExp(
    `^${scheme ? wildcardSource(scheme) : 'https?'}://${wildcardSource(asciiHost + port)}$`,
  );
  return (origin) =>
    // Whoever is on the visitor's network can pose as a site that is served by HTTP.
    (!!scheme || impliesHttp || origin.startsWith('https:') || LOOPBACK.test(origin)) &&
    // Browsers leave a default port out of an origin; an entry may spell it.
    (expression.test(origin) || (!!port && expression.test(origin + (origin.startsWith('https:') ? ':443' : ':80'))));
}

/** Unanchored, `/shop\.example/` would also find itself in `myshop.example` and in `shop.example.evil.example`. */
function compileRegExp({ source, flags }: RegExp): OriginTest {
  const anchored = new RegExp(`^(?:https://(?:.*\\.|.*(?=\\.))?)?(?:${source})$`, flags);
  // Unlike `test`, `search` keeps no position between calls.
  return (origin) => origin.search(anchored) >= 0;
}

function compileEntry(entry: AclEntry, option: string, impliesHttp?: boolean): OriginTest {
  if (isString(entry)) return compilePattern(entry.trim(), option, impliesHttp);
  if (kindOf(entry) === 'RegExp') return compileRegExp(entry as RegExp);
  check(isFunction(entry), option, 'a string, a RegExp, a function, or an array of them');
  return (origin) => {
    const result: unknown = entry(origin);
    // A promise is truthy whatever it resolves to.
    if (!isThenable(result)) return !!result;
    warn(`A function in "${option}" must return a boolean, not a promise`);
    return false;
  };
}

// All opaque origins have one name, so such a page has none of its own to admit.
const isOwnOrigin: OriginTest = (origin) => origin === globalThis.origin && origin !== 'null';

/**
 * Checks every entry now, so that a typo fails at start-up and not at some customer's site. With no list, it admits this
 * page's origin. `impliesHttp` gives an entry with no scheme the meaning that it has in easyXDM.
 */
export function compileAcl(acl: Acl | null | undefined, option: string, impliesHttp?: boolean): OriginTest {
  const tests = ([acl ?? isOwnOrigin].flat() as AclEntry[]).map((entry) => compileEntry(entry, option, impliesHttp));
  return (origin) => tests.some((test) => test(origin));
}

/** Whether `acl` admits `origin`, exactly as a guest decides it. Throws `INVALID_CONFIG` for a bad entry. */
export function checkAcl(acl: Acl | undefined, origin: string): boolean {
  check(isString(origin), 'origin', 'a string');
  const normalised = originOf(origin);
  return compileAcl(acl, 'acl')(normalised === 'null' ? origin : normalised);
}
