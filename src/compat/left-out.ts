/* For the builds that leave this folder out. Its options then name the entry that has them. */
import { check } from '../base/checks';
import { RpcError } from '../base/errors';
import { later } from '../base/promises';
import type { Fields } from '../base/values';
import { sessionOf } from '../core/peer';

/** The page's address as this script found it. A router may clear an old host's parameters before the guest is made. */
export const FIRST_URL = /* @__PURE__ */ (() => (typeof location === 'object' ? location.href : ''))();

export const hasOldHost = (): boolean => /[?#&]xdm_c=/.test(FIRST_URL + globalThis.location?.href);

export function refuseKeys(options: object, keys: string[], entry = 'xdm-sdk'): void {
  for (const key of keys) {
    const value = (options as Fields)[key];
    check(value === undefined || value === false, key, `used with the entry "${entry}": this build leaves it out`);
  }
}

export function refuseLeftOut(config: object, api: object): void {
  refuseKeys(config, ['popup', 'legacy']);
  refuseKeys(api, ['local', 'remote', 'handle', 'serializer']);
}

const OLD_HOST = 'The host is xdm.js or easyXDM. Use the entry "xdm-sdk": this build leaves out the old wire.';

/** A guest would otherwise wait for an old host until it timed out. */
export function refuseOldHost(rpc: object): void {
  if (hasOldHost()) later(() => sessionOf(rpc).lifecycle.close(new RpcError('INVALID_CONFIG', OLD_HOST)));
}
