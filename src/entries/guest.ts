/* `xdm-sdk/guest`: what runs in the widget. */
import { fullEntryOnly, leftOut, refuseOldHost } from '../compat/left-out';
import type { GuestConfig } from '../connection/config';
import { assembleRpc, type GuestRpc, type RpcInstance } from '../connection/rpc';
import type { GuestArguments } from '../connection/types';
import type { PeerApi } from '../core/options';
import type { UntypedApi } from '../core/types';
import { GUEST_PARTS } from './roles';

export type { GuestConfig } from '../connection/config';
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
export const Rpc: GuestConstructor = /* @__PURE__ */ assembleRpc(
  [fullEntryOnly, /* @__PURE__ */ leftOut('xdm-sdk/host', ['remote', 'html', 'iframe']), refuseOldHost],
  GUEST_PARTS,
);
