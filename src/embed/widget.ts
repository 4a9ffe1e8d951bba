import { isFunction, type Fields } from '../base/kinds';
import type { RpcApi } from '../rpc/api';
import type { HostConfig, RpcConfig } from '../rpc/config';
import type { RpcInstance } from '../rpc/rpc';
import type { Display } from './display';

/** A contract's topics, with the data of each. */
export type EventsOf<Contract> = Contract extends { events: infer Events } ? Events : Record<string, unknown>;

/**
 * The host config and the `api` of an `Rpc`, in one object. `remote` is the guest's URL.
 * `Contract` may give the types of its `options`, `events` and `methods`, for `loadSdk`.
 */
export interface WidgetDefinition<Contract = unknown>
  extends Omit<HostConfig, 'container' | 'iframe' | 'popup' | 'lazy'>, Omit<RpcApi, 'remote'> {
  /** Loads the widget only when its container nears the viewport. */
  lazy?: 'visible' | false;
  /** Other options update the widget, and do not reload it. The guest must follow its `data` event. */
  live?: boolean;
  /** The topics on which what the guest publishes reaches the site. */
  events?: readonly (keyof EventsOf<Contract> & string)[];
  /** Puts the frame in a shadow root of the container, out of reach of morphing, hydration and themes. */
  shadow?: boolean;
  /** Never set. It carries the contract's type. */
  readonly '~contract'?: Contract;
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
  /** The display script of 0.2.0 does not say. */
  isOpen?(): boolean;
}

/** One widget, as the site asked for it. */
export interface Widget {
  readonly Host: HostClass;
  /** The namespace in lower case. */
  readonly prefix: string;
  readonly name: string;
  readonly definition: WidgetDefinition;
  readonly container: Element | ShadowRoot;
  options: Fields;
  /** Of an overlay, which loads when it says and draws its own states. */
  readonly listener?: MountListener | undefined;
}

/** The rest of such a container is the site itself, and no fallback. */
export const isWholePage = (container: Node): boolean =>
  container === container.ownerDocument?.body || container === container.ownerDocument?.documentElement;

/** A callback written inline is new each time, and no reason to reload. */
export function isSameData(first: Fields, second: Fields): boolean {
  const isSame = (key: string): boolean =>
    Object.is(first[key], second[key]) || [first[key], second[key]].every(isFunction);
  return [...Object.keys(first), ...Object.keys(second)].every(isSame);
}
