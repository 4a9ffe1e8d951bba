import type { Fields } from '../base/kinds';
import type { RpcApi } from '../rpc/api';
import type { HostConfig, RpcConfig } from '../rpc/config';
import type { RpcInstance } from '../rpc/rpc';
import type { Display } from './display';

/** The host config and the `api` of an `Rpc`, in one object. `remote` is the guest's URL. */
export interface WidgetDefinition
  extends Omit<HostConfig, 'container' | 'iframe' | 'popup' | 'lazy'>, Omit<RpcApi, 'remote'> {
  /** Loads the widget only when its container nears the viewport. */
  lazy?: 'visible' | false;
  /** Lets the widget open over the page. It can still be mounted inline. */
  display?: Display;
  /** With a `display`: loads the widget when a trigger is hovered or focused. */
  preload?: 'intent' | false;
}

/** The `Rpc` of the entry that defines the SDK. */
export type HostClass = new (config: RpcConfig, api: RpcApi) => RpcInstance;

export interface MountListener {
  onReady(rpc: RpcInstance): void;
  onShow(): void;
  onError(): void;
}

/** One widget, as the site asked for it. */
export interface Widget {
  readonly Host: HostClass;
  /** The namespace in lower case. */
  readonly prefix: string;
  readonly name: string;
  readonly definition: WidgetDefinition;
  readonly container: Element | ShadowRoot;
  readonly options: Fields;
  /** Of an overlay, which loads when it says and draws its own states. */
  readonly listener?: MountListener | undefined;
}

/** The rest of such a container is the site itself, and no fallback. */
export const isWholePage = (container: Node): boolean =>
  container === container.ownerDocument?.body || container === container.ownerDocument?.documentElement;
