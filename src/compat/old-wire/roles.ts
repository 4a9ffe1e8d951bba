import { check } from '../../base/checks';
import { isFunction, randomId } from '../../base/values';
import { isHostConfig, type RpcConfig } from '../../connection/config';
import type { Dialect, Part } from '../../connection/feature';
import type { Serializer } from '../../connection/types';
import { createTranslator } from './translator';
import { firstQuery, legacyGuestWire, legacyHostWire, legacyUrl, readQuery } from './wire';

function hostDialect(config: RpcConfig, serializer?: Serializer): Dialect | undefined {
  const { legacy, remote, html, iframe, popup, data } = config;
  if (!legacy) return;
  check(['true', 'query', 'fragment'].includes(`${legacy}`), 'legacy', 'true, "query" or "fragment"');
  check(
    remote && !html && !iframe && popup === undefined && data === undefined,
    'legacy',
    'used with "remote", and without "data"',
  );
  const channel = config.channel ?? `xdm${randomId()}`;
  return {
    carries: 'json',
    address: (url) => legacyUrl(url, channel, legacy),
    createWire: (link, wireOptions) =>
      legacyHostWire(link, { ...wireOptions, channel }, createTranslator(link, serializer)),
  };
}

function guestDialect(serializer?: Serializer): Dialect | undefined {
  const query = { ...firstQuery, ...readQuery() };
  if (query.xdm_e && query.xdm_c)
    return {
      carries: 'json',
      createWire: (link, wireOptions) => legacyGuestWire(link, wireOptions, query, createTranslator(link, serializer)),
    };
}

/** Speaks to xdm.js and easyXDM: as a host that has `legacy`, or as a guest whose URL shows an old host. */
export const oldWire: Part = (plan) => {
  const { config } = plan;
  const { serializer } = plan.api;
  check(
    !serializer || (isFunction(serializer.parse) && isFunction(serializer.stringify)),
    'serializer',
    'an object with parse and stringify',
  );
  plan.dialect = isHostConfig(config) || config.legacy ? hostDialect(config, serializer) : guestDialect(serializer);
};
