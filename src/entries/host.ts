/* `xdm-sdk/host`: what runs on a customer's page. */
import { fullEntryOnly } from '../compat/left-out';
import type { HostConfig } from '../connection/config';
import { assembleRpc, type HostRpc, type RpcInstance } from '../connection/rpc';
import type { PeerApi } from '../core/options';
import type { UntypedApi } from '../core/types';
import type { SdkDefinition } from '../widgets/definition';
import { widgetPart } from '../widgets/engine/placement';
import { builtInEngine } from '../widgets/engine/start';
import { startSdk } from '../widgets/front/define-sdk';
import type { Sdk } from '../widgets/typed-sdk';
import { HOST_PARTS } from './roles';

export type { SdkDefinition } from '../widgets/definition';
export type { Sdk } from '../widgets/typed-sdk';
export type { WidgetDefinition } from '../widgets/definition';
export type { Container } from '../dom/tree';
export type { HostConfig } from '../connection/config';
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
export const Rpc: HostConstructor = /* @__PURE__ */ assembleRpc([fullEntryOnly, widgetPart], HOST_PARTS);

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
