/* What `xdm-sdk` puts together: every role and feature, on either wire and in either style. */
import { withClassicStyle } from '../compat/classic/style';
import { oldGuestProtocol, oldHostProtocol } from '../compat/old-wire/protocols';
import type { RpcApi, WithStubs } from '../compat/options';
import { checkGuest, checkHost, type GuestConfig, type HostConfig, type RpcConfig } from '../config';
import { isHostConfig } from '../connection/config';
import type { CreateRole, Owner } from '../connection/feature';
import { guestRole } from '../connection/guest';
import { frameRole, popupRole } from '../connection/host';
import { BaseRpc } from '../connection/rpc';
import type { GuestArguments, GuestRpc, HostRpc, RpcInstance } from '../connection/types';
import type { PeerApi } from '../core/options';
import type { UntypedApi } from '../core/types';
import type { DefineSdk } from '../widgets/definition';
import { withEngine } from '../widgets/engine/engine';
import { frameFeatures, guestFeatures, hostFeatures, popupFeatures } from './roles';

export interface RpcConstructor {
  /**
   * Makes a host if `config` has `remote`, `html`, `iframe` or `popup`, and otherwise a guest.
   * Throws `INVALID_CONFIG` for a bad option.
   *
   * ```ts
   * const widget = new Rpc<GuestApi>({ remote: url, container: '#reviews' }, { methods: { getUser } });
   * const host = new Rpc<HostApi>({ acl: 'https://*.shop.example', autoResize: true });
   * ```
   */
  new <Api = UntypedApi, Stubs extends string = never>(
    config: RpcConfig,
    api?: RpcApi<Stubs>,
  ): WithStubs<RpcInstance<Api>, NoInfer<Stubs>>;
  /** A guest, typed by its widget's contract. */
  new <Api, Contract extends object>(
    config: GuestConfig & { remote?: never },
    ...api: GuestArguments<Contract>
  ): GuestRpc<Api, Contract>;
  /** A host, typed by its widget's contract. */
  new <Api, Contract extends object>(config: HostConfig, api?: PeerApi): HostRpc<Api, Contract>;
  readonly prototype: RpcInstance;
}

function assemble(config: RpcConfig, api: RpcApi, owner?: Owner): [PeerApi, CreateRole<RpcConfig>] {
  const isHost = isHostConfig(config);
  const oldWire = isHost ? oldHostProtocol(config, api.serializer) : oldGuestProtocol(api.serializer);
  let role = guestRole<RpcConfig>(guestFeatures, oldWire);
  if (config.popup !== undefined) role = popupRole(popupFeatures);
  else if (isHost) role = frameRole(oldWire ? frameFeatures : hostFeatures, owner, oldWire);
  return withClassicStyle(api, role, !!oldWire);
}

/** A `Peer` joined to a frame or a popup. `Api` is the interface of the other side. */
export type Rpc<Api = UntypedApi> = RpcInstance<Api>;

/** Cross-domain calls between a page and its frame or popup. */
export const Rpc = class Rpc extends BaseRpc<RpcConfig> {
  constructor(config: RpcConfig, api?: RpcApi) {
    (isHostConfig(Object(config)) ? checkHost : checkGuest)(config, (api ??= {}));
    super(config, ...assemble(config, api));
  }
} as unknown as RpcConstructor;

/** Starts a vendor's SDK. */
export const defineSdk: DefineSdk = /* @__PURE__ */ withEngine(
  (config, api, owner) => new BaseRpc(config, ...assemble(config, api, owner)),
);
