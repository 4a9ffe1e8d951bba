/* What `xdm-sdk` puts together: every part. */
import type { SdkDefinition } from '../embed/definition';
import { builtInEngine } from '../embed/engine/start';
import { startSdk } from '../embed/front/define-sdk';
import type { Sdk } from '../embed/typed-sdk';
import { widgetPart } from '../embed/engine/widget-part';
import type { UntypedApi } from '../jsonrpc/types';
import { autoResizeGuest, autoResizeHost } from '../parts/both/auto-resize';
import { classicStyle } from '../parts/both/classic/part';
import { colorSchemeGuest, colorSchemeHost } from '../parts/both/color-scheme';
import { contextGuest } from '../parts/both/context/guest';
import { contextHost } from '../parts/both/context/host';
import { escapeGuest } from '../parts/guest/escape';
import { frameHost } from '../parts/host/frame';
import { guest } from '../parts/guest/role';
import { resizeIframe } from '../parts/host/resize-iframe';
import { scrollHost } from '../parts/host/scroll-host';
import { watchViewport } from '../parts/host/watch-viewport';
import { dataGuest, dataHost } from '../parts/both/live-data/part';
import { linksGuest } from '../parts/guest/links';
import { oldWire } from '../parts/both/old-wire/part';
import { popupHost } from '../parts/host/popup';
import { overlapHost } from '../parts/host/overlap';
import { restoreFocusGuest } from '../parts/guest/restore-focus';
import { retryOnline } from '../parts/host/retry-online';
import { resetGuest } from '../parts/both/reset';
import { revealHost } from '../parts/both/reveal';
import type { Part } from '../rpc/plan';
import { assembleRpc, type RpcConstructor, type RpcInstance } from '../rpc/rpc';

export const ALL_PARTS: Part[] = [
  oldWire,
  widgetPart,
  dataHost,
  dataGuest,
  contextHost,
  contextGuest,
  resetGuest,
  popupHost,
  frameHost,
  retryOnline,
  guest,
  resizeIframe,
  scrollHost,
  watchViewport,
  colorSchemeHost,
  colorSchemeGuest,
  revealHost,
  linksGuest,
  escapeGuest,
  restoreFocusGuest,
  overlapHost,
  autoResizeHost,
  autoResizeGuest,
  classicStyle,
];

/** A `Peer` joined to a frame or a popup. `Api` is the interface of the other side. */
export type Rpc<Api = UntypedApi> = RpcInstance<Api>;

/** Cross-domain calls between a page and its frame or popup. */
export const Rpc: RpcConstructor = /* @__PURE__ */ assembleRpc(ALL_PARTS);

/**
 * Starts a vendor's SDK. Runs the commands that the snippet queued, then mounts each
 * `data-<namespace>-widget` container as it appears. Returns the namespace function.
 *
 * ```ts
 * defineSdk({ namespace: 'Acme', widgets: { reviews: { remote: 'https://w.acme.example/reviews' } } });
 * ```
 */
export function defineSdk(definition: SdkDefinition): Sdk {
  return startSdk(builtInEngine(Rpc), definition);
}
