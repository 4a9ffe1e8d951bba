/* `xdm-sdk/host`: what runs on a customer's page. */
import { check } from '../base/checks';
import { isObject } from '../base/values';
import { refuseLeftOut } from '../compat/left-out';
import { checkHost, type HostConfig } from '../config';
import { isHostConfig } from '../connection/config';
import { frameRole } from '../connection/host';
import { BaseRpc } from '../connection/rpc';
import type { HostRpc, RpcInstance } from '../connection/types';
import type { PeerApi } from '../core/options';
import type { UntypedApi } from '../core/types';
import type { DefineSdk } from '../widgets/definition';
import { withEngine } from '../widgets/engine/engine';
import { connectHost, hostFeatures } from './roles';

export type { SdkDefinition } from '../widgets/definition';
export type { Sdk } from '../widgets/typed-sdk';
export type { WidgetDefinition } from '../widgets/definition';
export type { Container } from '../dom/tree';
export type { HostConfig } from '../config';
export * from './calls';

interface HostConstructor {
  /**
   * Makes a frame from `remote` or `html`, or adopts `iframe`. Throws `INVALID_CONFIG` for a bad option.
   *
   * ```ts
   * const widget = new Rpc<GuestApi>({ remote: url, container: '#reviews' }, { methods: { getUser } });
   * ```
   */
  new <Api = UntypedApi>(config: Omit<HostConfig, 'popup' | 'legacy'>, api?: PeerApi): RpcInstance<Api>;
  /** The same, typed by the widget's contract: `new Rpc<Booking['methods'], Booking>(config)`. */
  new <Api, Contract>(config: Omit<HostConfig, 'popup' | 'legacy'>, api?: PeerApi): HostRpc<Api, Contract>;
  readonly prototype: RpcInstance;
}

/** A host's link to its frame. `Api` is the interface of the guest. */
export type Rpc<Api = UntypedApi> = RpcInstance<Api>;

/** Cross-domain calls between a page and its frame. */
export const Rpc = class Rpc extends BaseRpc<HostConfig> {
  constructor(config: HostConfig, api?: PeerApi) {
    check(!isObject(config) || isHostConfig(config), 'remote', 'given to a host. For a guest, use "xdm-sdk/guest"');
    checkHost(config, (api ??= {}));
    refuseLeftOut(config, api);
    super(config, api, frameRole(hostFeatures));
  }
} as unknown as HostConstructor;

/** Starts a vendor's SDK. */
export const defineSdk: DefineSdk = /* @__PURE__ */ withEngine(connectHost);
export type { Outcome } from '../widgets/typed-sdk';
export type { Report } from '../widgets/definition';
