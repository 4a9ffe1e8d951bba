/*
 * How a feature plugs in. It is a function that takes its side of the connection, and any feature that it needs, and
 * returns what it adds. It changes no shared object, and stops when a signal aborts. An entry calls it, before the
 * frame is in the page, so a build that does not has none of its code.
 */
import { RpcError } from '../base/errors';
import type { AnyFunction } from '../base/values';
import type { Transport } from '../core/link';
import { METHOD_NOT_FOUND } from '../core/protocol';
import type { Session } from '../core/session';
import type { Context } from '../core/types';
import type { Restrict } from '../core/values/references';
import type { Wire, WireLink, WireOptions } from '../transport/window/connection';
import type { FrameConfig } from './config';
import type { RpcInstance } from './types';

/** What a feature gets. `Config` is its own options, which have been checked. */
export interface Side<Config = object> extends Pick<Session, 'call' | 'notify' | 'events'> {
  readonly config: Config;
  readonly rpc: RpcInstance;
  /** Aborts when the `Rpc` closes. */
  readonly signal: AbortSignal;
  /** Gives a signal that aborts when the present connection is lost. */
  connected(): AbortSignal;
  /** Whether a message would leave now. It would otherwise wait for the next connection. */
  isOpen(): boolean;
}

/** The side of a page that makes or adopts a frame. */
export interface Host<Config = object> extends Side<Config & FrameConfig> {
  readonly iframe: HTMLIFrameElement;
  readonly owner: Owner;
}

/** What a feature returns. Where two give the same method or member, the later wins. */
export interface Additions {
  /** For the other side to call. One whose name does not start with `rpc.` gives way to the program's own. */
  methods?: Record<string, AnyFunction>;
  /** Each hears the arguments of a call for the method of its name, whoever then serves that. */
  observers?: Record<string, AnyFunction>;
  /** The other side may lack these. A call then does nothing, and is no error. */
  optional?: string[];
  restrict?: Restrict;
  welcome?: WireOptions['welcome'];
  onWelcome?: WireOptions['onWelcome'];
  /** These three are behind the members of the `Rpc` that have their names. */
  data?(): unknown;
  context?(): Context | undefined;
  update?(changes: unknown): void;
}

/** A feature that has nothing to add, or that is turned off, gives nothing. */
export type Added = Additions | false | void;

export type Features<OneSide> = (side: OneSide) => Added[];

/** What a widget of `defineSdk` gives the frame that it owns. A frame made by `new Rpc` has none of it. */
export interface Owner {
  /** The site's own frame, to adopt. */
  found?: HTMLIFrameElement | undefined;
  /** For a frame that is made in place of the site's own: an empty frame with the site's attributes. */
  model?: HTMLIFrameElement | undefined;
  /** Gives what stands in for `config.data`. */
  data?(): unknown;
  /** Gets what `rpc.update` is given, and says whether it has taken that. */
  update?(changes: unknown): boolean;
  /** The overlay that the frame is in. */
  overlay?: { read(): Pick<Context, 'display' | 'isOpen'>; watch(onToggle: () => void): void } | undefined;
  /** The widget's own additions, which come after those of the features. */
  additions?: Additions;
}

/** What being a host or a guest gives an `Rpc`. */
export interface Role {
  transport: Transport;
  /** The origin that the other side is expected on, if known beforehand. */
  origin?: string;
  /** A host's frame, in the page or not. */
  iframe?: HTMLIFrameElement;
  isInPage?(): boolean;
  /** Starts the features. */
  add: Features<Side>;
  /** Starts to connect. What it has put in the page goes when `destroyed` aborts. */
  begin(side: Side, destroyed: AbortSignal): void;
}

/** Makes a role, whose handshake is to carry these `extras`. */
export type CreateRole<Config> = (config: Config, extras: Pick<WireOptions, 'welcome' | 'onWelcome'>) => Role;

/** A protocol between two windows. */
export interface Protocol {
  carries: Transport['carries'];
  createWire(link: WireLink, options: WireOptions): Wire;
  /** The URL that a host loads, given the guest's own. */
  address?(url: string): string;
}

/** Stands in for a method that the host does not allow, and names the option that would. */
export const forbidden = (name: string, option: string) => (): never => {
  throw new RpcError(METHOD_NOT_FOUND, `The host does not allow "${name}". See its option "${option}".`);
};
