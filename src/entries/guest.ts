/* `xdm-sdk/guest`: what runs in the widget. */
import { checkOptions } from '../base/checks';
import { refuseKeys, refuseLeftOut, refuseOldHost } from '../compat/left-out';
import { apiRules, checkGuest, type GuestConfig, type HostConfig } from '../config';
import { sharedRules } from '../connection/config';
import { guestRole } from '../connection/guest';
import { popupRole } from '../connection/host';
import { BaseRpc } from '../connection/rpc';
import type { GuestArguments, GuestRpc, RpcInstance } from '../connection/types';
import type { PeerApi } from '../core/options';
import type { UntypedApi } from '../core/types';
import { guestFeatures, popupFeatures } from './roles';

export type { GuestConfig } from '../config';
export { checkAcl } from '../transport/acl';
export * from './calls';

interface GuestConstructor {
  /**
   * Connects to the page that framed or opened this one. Throws `INVALID_CONFIG` for a bad option.
   *
   * ```ts
   * const host = new Rpc<HostApi>({ acl: 'https://*.shop.example', autoResize: true });
   * ```
   */
  new <Api = UntypedApi>(config: GuestConfig, api?: PeerApi): RpcInstance<Api>;
  /** The same, typed by the widget's contract: `new Rpc<object, Booking>(config, { methods })`. */
  new <Api, Contract>(config: GuestConfig, ...api: GuestArguments<Contract>): GuestRpc<Api, Contract>;
  readonly prototype: RpcInstance;
}

/** A guest's link to its host. `Api` is the interface of the host. */
export type Rpc<Api = UntypedApi> = RpcInstance<Api>;

/** Cross-domain calls between a widget and the page that shows it. */
export const Rpc = class Rpc extends BaseRpc<GuestConfig> {
  constructor(config: GuestConfig, api?: PeerApi) {
    refuseLeftOut(Object(config), (api ??= {}));
    refuseKeys(Object(config), ['remote', 'html', 'iframe'], 'xdm-sdk/host');
    checkGuest(config, api);
    super(config, api, guestRole(guestFeatures));
    refuseOldHost(this);
  }
} as unknown as GuestConstructor;

/**
 * Connects to a popup that this guest has opened, such as a page for signing in. The page in it is an ordinary guest.
 *
 * ```ts
 * const login = connectPopup({ popup: window.open('/login'), origins: location.origin }, { methods: { signIn } });
 * ```
 */
export function connectPopup<Api = UntypedApi>(
  config: Pick<HostConfig, 'data' | 'channel' | 'connectTimeout' | 'onReady' | 'onError'> &
    Required<Pick<HostConfig, 'popup' | 'origins'>>,
  api: PeerApi = {},
): RpcInstance<Api> {
  checkOptions(config, { ...sharedRules(), popup: null, origins: null, data: null });
  checkOptions(api, apiRules());
  return new BaseRpc<HostConfig>(config, api, popupRole(popupFeatures)) as never;
}
