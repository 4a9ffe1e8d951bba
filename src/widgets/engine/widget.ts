import type { RpcConfig } from '../../connection/config';
import type { RpcInstance } from '../../connection/rpc';
import type { RpcApi } from '../../connection/types';
import type { WidgetDefinition } from '../definition';
import type { ResolvedOptions, WidgetOptions } from '../options/store';
import type { Front, MountListener } from '../seam';
import { remoteFor } from './remote';

/** The `Rpc` of the entry that defines the SDK. */
export type HostClass = new (config: RpcConfig, api: RpcApi) => RpcInstance;

/** One widget, as the site asked for it. */
export interface Widget {
  readonly Host: HostClass;
  /** The namespace in lower case. */
  readonly prefix: string;
  readonly untold: Front['untold'];
  readonly complain: Front['complain'];
  readonly name: string;
  readonly definition: WidgetDefinition;
  readonly container: Element | ShadowRoot;
  readonly options: WidgetOptions;
  /** The options that its frame has. */
  resolved: ResolvedOptions;
  /** The URL for those options, or why the vendor's function gave none. */
  readonly remote: string | URL | Error | undefined;
  /** Of an overlay, which loads when it says and draws its own states. */
  readonly listener?: MountListener | undefined;
}

export function createWidget(asked: Omit<Widget, 'resolved' | 'remote'>): Widget {
  const resolved = asked.options.read();
  return { ...asked, resolved, remote: remoteFor(asked.name, asked.definition, resolved.values) };
}

/** The rest of such a container is the site itself, and no fallback. */
export const isWholePage = (container: Node): boolean =>
  container === container.ownerDocument?.body || container === container.ownerDocument?.documentElement;
