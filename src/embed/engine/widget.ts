import { invalidConfig } from '../../base/checks';
import { isString } from '../../base/kinds';
import type { RpcApi } from '../../rpc/api';
import type { RpcConfig } from '../../rpc/config';
import type { RpcInstance } from '../../rpc/rpc';
import type { WidgetDefinition } from '../definition';
import type { ResolvedOptions, WidgetOptions } from '../options/store';
import type { MountListener } from '../seam';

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
  readonly options: WidgetOptions;
  /** The options that its frame has. */
  resolved: ResolvedOptions;
  /** The URL for those options, or why the vendor's function gave none. */
  readonly remote: string | URL | Error | undefined;
  /** Of an overlay, which loads when it says and draws its own states. */
  readonly listener?: MountListener | undefined;
}

export function remoteFor(
  { name, definition: { remote } }: Pick<Widget, 'name' | 'definition'>,
  { values }: ResolvedOptions,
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

export function createWidget(asked: Omit<Widget, 'resolved' | 'remote'>): Widget {
  const resolved = asked.options.read();
  return { ...asked, resolved, remote: remoteFor(asked, resolved) };
}

/** The rest of such a container is the site itself, and no fallback. */
export const isWholePage = (container: Node): boolean =>
  container === container.ownerDocument?.body || container === container.ownerDocument?.documentElement;
