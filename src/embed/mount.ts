import { RpcError } from '../base/errors';
import { isObject, type Fields } from '../base/kinds';
import { defer, noop, quiet } from '../base/promises';
import { whenNear } from '../dom/observe';
import { whenParsed } from '../dom/parsed';
import type { RpcApi } from '../rpc/api';
import type { HostConfig, RpcConfig } from '../rpc/config';
import type { RpcInstance } from '../rpc/rpc';
import { conceal, hideFallback, resetContainer } from './fallback';
import { SITE_OFFER, type OfferingConfig } from './site-offer';

/** The host config and the `api` of an `Rpc`, in one object. `remote` is the guest's URL. */
export interface WidgetDefinition
  extends Omit<HostConfig, 'container' | 'iframe' | 'popup' | 'lazy'>, Omit<RpcApi, 'remote'> {
  /** Loads the widget only when its container nears the viewport. */
  lazy?: 'visible' | false;
}

/** The `Rpc` of the entry that defines the SDK. */
export type HostClass = new (config: RpcConfig, api: RpcApi) => RpcInstance;

export interface Mount {
  name: string;
  options: Fields;
  /** Settles with the first connection, or with what prevents it. */
  connected: Promise<RpcInstance>;
  /** False once the frame has been taken out of its container. */
  isAlive(): boolean;
  hasFailed(): boolean;
  unmount(): void;
}

export interface MountListeners {
  onReady(widget: RpcInstance): void;
  onError(error: RpcError): void;
}

/** Puts one widget in one container. The site's own content stays until the widget is ready. */
export function mountWidget(
  Host: HostClass,
  container: Element | ShadowRoot,
  name: string,
  definition: WidgetDefinition,
  options: Fields,
  listeners: MountListeners,
): Mount {
  const outcome = defer<RpcInstance>();
  let rpc: RpcInstance | undefined;
  let showFallback = (): void => resetContainer(container);
  let cancelHiding = noop;
  let hasFailed = false;

  function fail(error: RpcError): void {
    hasFailed = rpc?.state !== 'open';
    outcome.reject(error);
    listeners.onError(error);
  }

  function start(): void {
    const { data: fixedData = {} } = definition;
    // The site's options fill in the vendor's data, and override nothing.
    const data = isObject(fixedData) && !Array.isArray(fixedData) ? { ...options, ...fixedData } : fixedData;
    const config: OfferingConfig = { ...definition, container, data: undefined, lazy: false, [SITE_OFFER]: { data } };
    const widget = (rpc = new Host(config, { ...definition, remote: undefined }));
    const reveal = conceal(widget.iframe as HTMLIFrameElement);
    widget.on('error', fail);
    widget.on('close', (reason) => {
      outcome.reject(reason);
      cancelHiding();
      showFallback();
    });
    const stop = widget.on('connect', () => {
      stop();
      hasFailed = false;
      reveal();
      // The parser may not have reached the end of the container yet.
      cancelHiding = whenParsed(() => (showFallback = hideFallback(container)));
      outcome.resolve(widget);
      listeners.onReady(widget);
    });
  }

  function tryStart(): void {
    try {
      start();
    } catch (error) {
      fail(error as RpcError);
    }
  }

  resetContainer(container);
  const cancel = definition.lazy ? whenNear(container, tryStart) : noop;
  if (!definition.lazy) tryStart();
  return {
    name,
    options,
    connected: quiet(outcome.promise),
    isAlive: () => !rpc || rpc.state === 'closed' || rpc.iframe?.parentNode === container,
    hasFailed: () => hasFailed || rpc?.state === 'closed',
    unmount() {
      cancel();
      outcome.reject(new RpcError('DESTROYED', `The widget "${name}" was unmounted, or replaced by a later mount.`));
      rpc?.destroy();
      showFallback();
    },
  };
}
