/*
 * How a guest learns where it is.
 *
 *   host → welcome       The context, at each connection.
 *   host → rpc.context   The whole of it again, at each change.
 */
import { check, checkOptions, isNames, must, type Rules } from '../../base/checks';
import { isRecord } from '../../base/values';

export const CONTEXT = 'rpc.context';

/** What a host tells its guest about the page. */
export interface Share {
  /** `true` shares the origin and the path. A list adds the query parameters of those names. */
  url?: boolean | readonly string[];
  /** Shares `lang` and `dir`. */
  lang?: boolean;
  /** CSS properties, such as `font-family` or `--acme-accent`. */
  styles?: readonly string[];
}

export interface ShareConfig {
  /** What the guest may know of the page, in its `context`. By default nothing. */
  share?: Share;
}

export interface InheritConfig {
  /** Puts the styles, `lang` and `dir` that the host shares on this page's root. */
  inherit?: boolean;
}

function checkShare(share: unknown, name: string): void {
  check(!share || isRecord(share), name, 'an object, such as { lang: true }');
  const url = must((value) => value === !!value || isNames(value), 'true, or a list of query parameters');
  checkOptions(share, { url, lang: 'boolean', styles: must(isNames, 'a list of CSS properties') }, `${name}.`);
}

export const shareRules = (): Rules => ({ share: checkShare });
export const inheritRules = (): Rules => ({ inherit: 'boolean' });
