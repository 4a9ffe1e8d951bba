import type { Fields } from '../base/kinds';
import type { RpcApi } from '../rpc/api';
import type { HostConfig, RpcConfig } from '../rpc/config';
import type { RpcInstance } from '../rpc/rpc';

/** The host config and the `api` of an `Rpc`, in one object. `remote` is the guest's URL. */
export interface WidgetDefinition
  extends Omit<HostConfig, 'container' | 'iframe' | 'popup' | 'lazy'>, Omit<RpcApi, 'remote'> {
  /** Loads the widget only when its container nears the viewport. */
  lazy?: 'visible' | false;
}

/** The `Rpc` of the entry that defines the SDK. */
export type HostClass = new (config: RpcConfig, api: RpcApi) => RpcInstance;

/** One widget, as the site asked for it. */
export interface Widget {
  readonly Host: HostClass;
  /** The namespace in lower case. */
  readonly prefix: string;
  readonly name: string;
  readonly definition: WidgetDefinition;
  readonly container: Element | ShadowRoot;
  readonly options: Fields;
}

/** The rest of such a container is the site itself, and no fallback. */
export const isWholePage = (container: Node): boolean =>
  container === container.ownerDocument?.body || container === container.ownerDocument?.documentElement;
