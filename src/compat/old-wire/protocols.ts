import { check } from '../../base/checks';
import { decode, parseUrl } from '../../base/url';
import { isSameValue, randomId } from '../../base/values';
import type { FrameConfig } from '../../connection/config';
import type { Protocol } from '../../connection/feature';
import type { DataConfig } from '../../features/data/protocol';
import { FIRST_URL } from '../left-out';
import type { OldWireConfig, Serializer } from '../options';
import { createTranslator } from './translator';
import { legacyGuestWire, legacyHostWire, legacyUrl } from './wire';

/** A URL's query and fragment parameters, decoded. Where both have a name, the query wins. */
export function readQuery(url: string): Record<string, string> {
  const { hash = '', search = '' } = parseUrl(url) ?? {};
  const query: Record<string, string> = {};
  // Split by hand: easyXDM keeps a `+`, where URLSearchParams makes a space of it.
  for (const pair of `${hash}&${search}`.split(/^#|&\??|\?(?=xdm_e=)/)) {
    const [name, ...value] = pair.split('=');
    if (name) query[decode(name)] = decode(value.join('='));
  }
  return query;
}

/** For a host that has `legacy`. */
export function oldHostProtocol(
  config: FrameConfig & DataConfig & OldWireConfig,
  serializer?: Serializer,
): Protocol | undefined {
  const { legacy, remote, html, iframe, popup, data = {} } = config;
  if (!legacy) return;
  const fits = remote && !html && !iframe && popup === undefined && isSameValue(data, {});
  check(fits, 'legacy', 'used with "remote", and without "data"');
  const channel = config.channel ?? `xdm${randomId()}`;
  return {
    carries: 'json',
    address: (url) => legacyUrl(url, channel, legacy),
    createWire: (link, options) => legacyHostWire(link, { ...options, channel }, createTranslator(link, serializer)),
  };
}

/** For a guest whose URL shows an old host. */
export function oldGuestProtocol(serializer?: Serializer): Protocol | undefined {
  const query = { ...readQuery(FIRST_URL), ...readQuery(location.href) };
  if (!query.xdm_e || !query.xdm_c) return;
  return {
    carries: 'json',
    createWire: (link, options) => legacyGuestWire(link, options, query, createTranslator(link, serializer)),
  };
}
