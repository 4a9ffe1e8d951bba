import { decode } from '../../../base/url';

/** The page's query and fragment parameters, decoded. Where both have a name, the query wins. */
export function readQuery(): Record<string, string> {
  const query: Record<string, string> = {};
  // Split by hand: easyXDM keeps a `+`, where URLSearchParams makes a space of it.
  for (const pair of `${location.hash}&${location.search}`.split(/^#|&\??|\?(?=xdm_e=)/)) {
    const [name, ...value] = pair.split('=');
    if (name) query[decode(name)] = decode(value.join('='));
  }
  return query;
}

/** The same as this script found them. A router may clear them before the guest is made. */
export const firstQuery = /* @__PURE__ */ (() => (typeof location === 'object' ? readQuery() : {}))();
