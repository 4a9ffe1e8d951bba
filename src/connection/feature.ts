/*
 * How a feature plugs in. An entry lists parts, and the constructor of its `Rpc` takes them in that order, twice:
 *
 *   1. Plan.  Each part checks its own options and may change the plan. It touches nothing else, so a bad option
 *             leaves nothing behind.
 *   2. Start. Once the peer exists, the function that the part returned, if any, is called.
 *
 * A part that no entry imports is in no build.
 */
import { RpcError } from '../base/errors';
import type { AnyFunction } from '../base/values';
import { METHOD_NOT_FOUND } from '../core/protocol';
import type { Session } from '../core/session';
import type { Transport } from '../core/transport';
import type { HandshakeExtras, Wire, WireLink, WireOptions } from '../transport/window/connection';
import type { RpcConfig } from './config';
import type { Context, RpcApi } from './types';

export type Part = (plan: Plan) => Start | void;

/** Returns what `destroy` must undo. */
export type Start = (session: Session, rpc: object) => (() => void) | void;

export interface Plan {
  /** A copy of the caller's. */
  readonly config: RpcConfig;
  /** The caller's own object, so replace it and never change it. */
  api: RpcApi;
  /** What the role speaks in place of our handshake and port. */
  dialect?: Dialect;
  /** What the role adds to the handshake. */
  handshake?: HandshakeExtras;
  /** For a host that makes a frame in place of the site's own: an empty frame with the site's attributes. */
  model?: HTMLIFrameElement | undefined;
  /** A host's `data`. */
  live?: LiveData;
  /** For a host whose frame is in an overlay: its mode, and whether it is open. */
  overlay?(): Pick<Context, 'display' | 'isOpen'>;
  /** A guest's, once it has connected. */
  context?: Context;
  /** For a guest with `autoResize`, which also knows the layers that have no role. */
  hasOpenLayer?(): boolean;
  role?: Role;
}

export interface LiveData {
  update(changes: unknown): void;
  replace(data: object): void;
  /** The version of the last guest. */
  guestVersion(): string | undefined;
}

export interface Dialect {
  carries: Transport['carries'];
  createWire(link: WireLink, options: WireOptions): Wire;
  /** The URL that a host loads, given the guest's own. */
  address?(url: string): string;
}

/** What being a host or a guest adds to a peer. */
export interface Role {
  transport: Transport;
  /** The origin that the other side is expected on, if known beforehand. */
  origin?: string;
  /** The frame of a host, in the page or not. */
  iframe?: HTMLIFrameElement;
  /** True while a lazy host has yet to put its frame in the page. */
  isDormant?(): boolean;
}

/** Offers the guest a method that gives way to the host's own. One that is not `allowed` names `option` instead. */
export function offer(
  { registry }: Session,
  name: string,
  option: string,
  allowed: unknown,
  method: AnyFunction,
): void {
  const forbid = (): never => {
    throw new RpcError(METHOD_NOT_FOUND, `The host does not allow "${name}". See its option "${option}".`);
  };
  registry.defaults.set(name, allowed ? method : forbid);
}
