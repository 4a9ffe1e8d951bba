/* `xdm-sdk/guest`: what runs in the widget. */
import type { PeerApi } from '../jsonrpc/options';
import type { UntypedApi } from '../jsonrpc/types';
import { autoResizeGuest } from '../parts/auto-resize';
import { colorSchemeGuest } from '../parts/color-scheme';
import { contextGuest } from '../parts/context/guest';
import { escapeGuest } from '../parts/escape';
import { guest } from '../parts/guest';
import { fullEntryOnly, leftOut, refuseOldHost } from '../parts/left-out';
import { linksGuest } from '../parts/links';
import { dataGuest } from '../parts/live-data/part';
import { restoreFocusGuest } from '../parts/restore-focus';
import type { GuestConfig } from '../rpc/config';
import { assembleRpc, type RpcInstance } from '../rpc/rpc';

export type { GuestConfig } from '../rpc/config';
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
  readonly prototype: RpcInstance;
}

/** A guest's link to its host. `Api` is the interface of the host. */
export type Rpc<Api = UntypedApi> = RpcInstance<Api>;

/** Cross-domain calls between a widget and the page that shows it. */
export const Rpc: GuestConstructor = /* @__PURE__ */ assembleRpc([
  fullEntryOnly,
  /* @__PURE__ */ leftOut('xdm-sdk/host', ['remote', 'html', 'iframe']),
  refuseOldHost,
  dataGuest,
  contextGuest,
  guest,
  colorSchemeGuest,
  linksGuest,
  escapeGuest,
  restoreFocusGuest,
  autoResizeGuest,
]);
