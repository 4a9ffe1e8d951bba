/* `xdm-sdk/host`: what runs on a customer's page. */
import type { SdkDefinition } from '../embed/definition';
import { builtInEngine } from '../embed/engine/start';
import { startSdk } from '../embed/front/define-sdk';
import type { Sdk } from '../embed/typed-sdk';
import { widgetPart } from '../embed/engine/widget-part';
import type { PeerApi } from '../jsonrpc/options';
import type { UntypedApi } from '../jsonrpc/types';
import { autoResizeHost } from '../parts/auto-resize';
import { colorSchemeHost } from '../parts/color-scheme';
import { contextHost } from '../parts/context/host';
import { frameHost } from '../parts/frame-host';
import { resizeIframe } from '../parts/host-methods/resize-iframe';
import { scrollHost } from '../parts/host-methods/scroll-host';
import { watchViewport } from '../parts/host-methods/watch-viewport';
import { fullEntryOnly } from '../parts/left-out';
import { dataHost } from '../parts/live-data/part';
import { retryOnline } from '../parts/retry-online';
import { revealHost } from '../parts/reveal';
import type { HostConfig } from '../rpc/config';
import { assembleRpc, type RpcInstance } from '../rpc/rpc';

export type { SdkDefinition } from '../embed/definition';
export type { Sdk } from '../embed/typed-sdk';
export type { WidgetDefinition } from '../embed/definition';
export type { Container } from '../frame/container';
export type { HostConfig } from '../rpc/config';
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
  readonly prototype: RpcInstance;
}

/** A host's link to its frame. `Api` is the interface of the guest. */
export type Rpc<Api = UntypedApi> = RpcInstance<Api>;

/** Cross-domain calls between a page and its frame. */
export const Rpc: HostConstructor = /* @__PURE__ */ assembleRpc([
  fullEntryOnly,
  widgetPart,
  dataHost,
  contextHost,
  frameHost,
  retryOnline,
  resizeIframe,
  scrollHost,
  watchViewport,
  colorSchemeHost,
  revealHost,
  autoResizeHost,
]);

/**
 * The heart of a vendor's script. Runs the commands that the snippet queued, then mounts each
 * `data-<namespace>-widget` container as it appears. Returns the namespace function.
 *
 * ```ts
 * defineSdk({ namespace: 'Acme', widgets: { reviews: { remote: 'https://w.acme.example/reviews' } } });
 * ```
 */
export function defineSdk(definition: SdkDefinition): Sdk {
  return startSdk(builtInEngine(Rpc), definition);
}
