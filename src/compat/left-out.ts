import { check } from '../base/checks';
import { RpcError } from '../base/errors';
import { later } from '../base/promises';
import type { Fields } from '../base/values';
import type { RpcConfig } from '../connection/config';
import type { Part } from '../connection/feature';
import type { RpcApi } from '../connection/types';

/** Stands in for parts that a build leaves out, so that their options name the entry that has them. */
export function leftOut(entry: string, configKeys: (keyof RpcConfig)[], apiKeys: (keyof RpcApi)[] = []): Part {
  function refuse(options: object, keys: string[]): void {
    for (const key of keys) {
      const value = (options as Fields)[key];
      check(value === undefined || value === false, key, `used with the entry "${entry}": this build leaves it out`);
    }
  }

  return ({ config, api }) => {
    refuse(config, configKeys);
    refuse(api, apiKeys);
  };
}

/** For the role builds: what only the full entry has. */
export const fullEntryOnly: Part = /* @__PURE__ */ leftOut(
  'xdm-sdk',
  ['popup', 'legacy'],
  ['local', 'remote', 'handle', 'serializer'],
);

const OLD_HOST = 'The host is xdm.js or easyXDM. Use the entry "xdm-sdk": this build leaves out the old wire.';

/** For a guest without the old wire, which would otherwise wait for an old host until it timed out. */
export const refuseOldHost: Part = () => {
  if (/[?#&]xdm_c=/.test(location.href))
    return ({ lifecycle }) => later(() => lifecycle.close(new RpcError('INVALID_CONFIG', OLD_HOST)));
};
