/* What `xdm-sdk` puts together: every part. */
import { classicStyle } from '../compat/classic/style';
import { oldWire } from '../compat/old-wire/roles';
import type { Part } from '../connection/feature';
import { retryOnline } from '../connection/frame-life';
import { guest } from '../connection/guest';
import { frameHost } from '../connection/host';
import { popupHost } from '../connection/popup';
import { assembleRpc, type RpcConstructor, type RpcInstance } from '../connection/rpc';
import type { UntypedApi } from '../core/types';
import { contextGuest } from '../features/context/guest';
import { contextHost } from '../features/context/host';
import { dataGuest, dataHost } from '../features/data/host';
import { overlapHost } from '../features/overlap/host';
import { escapeGuest, restoreFocusGuest } from '../features/overlay/guest';
import { resetGuest } from '../features/reset/guest';
import { colorSchemeGuest, colorSchemeHost } from '../features/scheme/host';
import { linksGuest } from '../features/scroll/guest';
import { scrollHost, watchViewport } from '../features/scroll/host';
import { revealHost } from '../features/scroll/protocol';
import { autoResizeGuest, autoResizeHost } from '../features/size/guest';
import { resizeIframe } from '../features/size/host';
import type { SdkDefinition } from '../widgets/definition';
import { widgetPart } from '../widgets/engine/placement';
import { builtInEngine } from '../widgets/engine/start';
import { startSdk } from '../widgets/front/define-sdk';
import type { Sdk } from '../widgets/typed-sdk';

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
