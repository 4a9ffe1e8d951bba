import { check } from '../base/checks';
import { parseUrl } from '../base/url';
import { isString } from '../base/values';
import { checkAcl, compileAcl, type Acl } from './acl';

const HOST = /^(?:(https?):\/\/|\/\/)?(\*\.)?([^\s/:*?@[\]]+|\*)(:(?:\d+|\*))?\/?$/;

function sourcesFor(entry: unknown): string[] {
  const text = isString(entry) ? entry.trim().toLowerCase() : '';
  if (text === '*') return [text];
  if (isString(entry) && !text) return [];
  const [, scheme, wildcard = '', name = '', port = ''] = HOST.exec(text) ?? [];
  const host = name === '*' ? name : parseUrl(`http://${name}`)?.hostname;
  check(
    host && text !== 'null' && /^(\*|[a-z\d-]+(\.[a-z\d-]+)*)$/.test(host) && !(wildcard && host === '*'),
    'acl',
    `what a header can hold, such as "https://*.shop.example", not "${entry}"`,
  );
  // A loopback host with no scheme has both.
  const admitsHttp = !scheme && checkAcl(text, `http://${wildcard && 'a.'}${host}${port.replace('*', '1')}`);
  return (scheme ? [scheme] : admitsHttp ? ['https', 'http'] : ['https']).map(
    (one) => `${one}://${wildcard}${host}${port}`,
  );
}

/**
 * The value of the CSP directive `frame-ancestors` that lets in the sites that `acl` does. Throws `INVALID_CONFIG` for an
 * entry that a header cannot hold, such as a regular expression.
 *
 * ```ts
 * response.setHeader('Content-Security-Policy', `frame-ancestors ${frameAncestors(sites)}`);
 * ```
 */
export function frameAncestors(acl: Acl | null | undefined): string {
  if (acl == null) return "'self'";
  // What a guest would refuse is refused here too.
  compileAcl(acl, 'acl');
  return [...new Set([acl].flat().flatMap(sourcesFor))].join(' ') || "'none'";
}
