/* How the React and Vue bindings make an `Rpc`: in one role each, and with the old wire only once it is needed. */
import { hasOldHost } from '../compat/left-out';
import { checkGuest, checkHost, type RpcConfig } from '../config';
import type { Protocol } from '../connection/feature';
import { guestRole } from '../connection/guest';
import { frameRole } from '../connection/host';
import { BaseRpc } from '../connection/rpc';
import type { PeerApi } from '../core/options';
import { frameFeatures, guestFeatures, hostFeatures } from '../entries/roles';

export type OpenRpc = (config: RpcConfig, api: PeerApi) => object | Promise<object>;

const loadOldWire = (): Promise<typeof import('../compat/old-wire/protocols')> =>
  import('../compat/old-wire/protocols');

export const openHost: OpenRpc = (config, api) => {
  checkHost(config, api);
  if (!config.legacy) return new BaseRpc(config, api, frameRole(hostFeatures));
  return loadOldWire().then(
    (old) => new BaseRpc(config, api, frameRole(frameFeatures, {}, old.oldHostProtocol(config))),
  );
};

export const openGuest: OpenRpc = (config, api) => {
  checkGuest(config, api);
  const open = (protocol?: Protocol): object => new BaseRpc(config, api, guestRole(guestFeatures, protocol));
  return hasOldHost() ? loadOldWire().then((old) => open(old.oldGuestProtocol())) : open();
};
