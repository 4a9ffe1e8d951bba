import type { RpcApi } from '../../compat/options';
import type { RpcConfig } from '../../config';
import type { Owner } from '../../connection/feature';
import type { WidgetDefinition } from '../definition';
import type { ResolvedOptions, WidgetOptions } from '../options/store';
import type { Front, MountListener } from '../seam';
import { remoteFor } from './remote';

/** Makes a widget's `Rpc`, with the features of the entry that defines the SDK. */
export type Connect = (config: RpcConfig, api: RpcApi, owner: Owner) => object;

/** One widget, as the site asked for it. */
export interface Widget {
  readonly front: Front;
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

export type WidgetRequest = Pick<Widget, 'container' | 'name' | 'options' | 'listener'>;

export function createWidget(front: Front, request: WidgetRequest): Widget {
  const definition = front.widgets[request.name] as WidgetDefinition;
  const resolved = request.options.read();
  return { ...request, front, definition, resolved, remote: remoteFor(request.name, definition, resolved.values) };
}
