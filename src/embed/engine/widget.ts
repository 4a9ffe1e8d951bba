import { invalidConfig } from '../../base/checks';
import { isString, type Fields } from '../../base/kinds';
import type { RpcApi } from '../../rpc/api';
import type { HostConfig, RpcConfig } from '../../rpc/config';
import type { RpcInstance } from '../../rpc/rpc';
import type { Display } from '../seam';
import type { OptionTypes } from '../options/attributes';
import type { Reading, WidgetOptions } from '../options/store';

/** A contract's topics, with the data of each. */
export type EventsOf<Contract> = Contract extends { events: infer Events } ? Events : Record<string, unknown>;

type OptionsOf<Contract> = Contract extends { options: infer Options }
  ? { [Key in keyof Options]: Options[Key] }
  : Fields;

// As a method, so that a definition with a contract fits where one with none is asked for.
type RemoteFunction<Contract> = { remote(options: OptionsOf<Contract>): string | URL }['remote'];

/**
 * The host config and the `api` of an `Rpc`, in one object.
 * `Contract` may give the types of its `options`, `events` and `methods`, for `loadSdk`.
 */
export interface WidgetDefinition<Contract = unknown>
  extends Omit<HostConfig, 'container' | 'iframe' | 'popup' | 'lazy' | 'remote'>, Omit<RpcApi, 'remote'> {
  /** The guest's URL, or a function that makes it from the options. Another result reloads the widget. */
  remote?: string | URL | RemoteFunction<Contract>;
  /** The options that it takes, as in `{ partySize: Number }`. Attributes are converted, and others are left out. */
  options?: OptionTypes;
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
  /** With a `display`: loads it when a trigger is hovered or focused, and with `'idle'` once the page has loaded too. */
  preload?: 'intent' | 'idle' | false;
}

/** The `Rpc` of the entry that defines the SDK. */
export type HostClass = new (config: RpcConfig, api: RpcApi) => RpcInstance;

export interface MountListener {
  onReady(rpc: RpcInstance): void;
  onShow(): void;
  onError(): void;
  /** The display script of 0.2.0 does not say. */
  isOpen?(): boolean;
  /** A new frame is about to take the place of any that it had. */
  onNewFrame?(): void;
}

/** One widget, as the site asked for it. */
export interface Widget {
  readonly Host: HostClass;
  /** The namespace in lower case. */
  readonly prefix: string;
  readonly name: string;
  readonly definition: WidgetDefinition;
  readonly container: Element | ShadowRoot;
  readonly options: WidgetOptions;
  /** The options that its frame has. */
  reading: Reading;
  /** The URL for those options, or why the vendor's function gave none. */
  readonly remote: string | URL | Error | undefined;
  /** Of an overlay, which loads when it says and draws its own states. */
  readonly listener?: MountListener | undefined;
}

export function remoteFor(
  { name, definition: { remote } }: Pick<Widget, 'name' | 'definition'>,
  { values }: Reading,
): Widget['remote'] {
  if (typeof remote !== 'function') return remote;
  let result: unknown;
  try {
    result = remote({ ...values });
    if (isString(result) ? result.trim() : (result as URL)?.href) return `${result}`;
  } catch (error) {
    result = error;
  }
  return invalidConfig(`widgets.${name}.remote`, `a function that returns a URL, but it gave ${result || 'nothing'}`);
}

export function createWidget(asked: Omit<Widget, 'reading' | 'remote'>): Widget {
  const reading = asked.options.read();
  return { ...asked, reading, remote: remoteFor(asked, reading) };
}

/** The rest of such a container is the site itself, and no fallback. */
export const isWholePage = (container: Node): boolean =>
  container === container.ownerDocument?.body || container === container.ownerDocument?.documentElement;
