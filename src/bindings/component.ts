/*
 * What the components for a vendor's customers share. It never unmounts: the SDK drops a container that leaves the page.
 * So StrictMode, `<Activity>` and hot reloading, which all rerun effects, cost no reload.
 */
import type { Component, SessionKey } from '../../loader/queue';
import { attempt } from '../base/promises';
import type { RpcInstance } from '../connection/types';
import { hasLayout } from '../dom/layout';

export type Props = Record<string, unknown>;
export type Load = () => unknown;
type Run = (...args: unknown[]) => Promise<unknown>;

/** Mounts the widget, or brings it up to date. Call it after each render. */
export type Render = (props: Props, attributes?: Component['attributes']) => void;

interface Listeners {
  onWidget?(widget: unknown): void;
  /** Hears of a failure for which the container had no event, such as a blocked script. */
  onRejection?(error: unknown): void;
}

export const camelCase = (name: string): string => name.replace(/-([a-z])/g, (_dash, letter) => letter.toUpperCase());

/** A text that changes when the value does. Callbacks, which are new at each render, are not in it. */
export function describe(value: object): string {
  // It may hold a cycle or a BigInt.
  return attempt(() => JSON.stringify(value)) ?? '';
}

export function bindContainer(load: Load, name: string, container: Element, listeners: Listeners): Render {
  const sdk = load() as Run;
  let latest: Parameters<Render>;
  let failedWith: string | undefined;
  let lastError: unknown;
  let lastWidget: unknown;
  let isDetached = false;

  function callProp(listener: string, value: unknown): void {
    (latest[0][listener] as ((value: unknown) => void) | undefined)?.(value);
  }

  function onReady(widget: unknown): void {
    failedWith = undefined;
    if (widget === lastWidget) return;
    lastWidget = widget;
    listeners.onWidget?.(widget);
    // The container's event does not come again for a frame that has only reloaded.
    (widget as RpcInstance).on('connect', () => callProp('onReady', widget));
    callProp('onReady', widget);
  }

  function onError(error: unknown): void {
    failedWith = describe(latest);
    lastError = error;
    callProp('onError', error);
  }

  function mount(): void {
    const options = { ...latest[0], onReady: undefined, onError: undefined };
    const component: Component = {
      // A page may hydrate while this command waits for the script.
      get attributes() {
        return latest[1];
      },
      onReady,
      onError,
    };
    failedWith = undefined;
    isDetached = !container.isConnected;
    sdk('mount', name, container, options, component).catch((error) => {
      // A failure may come by the container's event too, and StrictMode mounts twice.
      if (error === lastError || failedWith !== undefined || error?.code === 'DESTROYED') return;
      listeners.onRejection?.(error);
      onError(error);
    });
  }

  // A map's popup is rendered first and attached later, and then comes and goes, all with no render.
  function onResize(): void {
    isDetached ||= !container.isConnected;
    if (isDetached && container.isConnected) mount();
  }

  if (hasLayout()) new ResizeObserver(onResize).observe(container);
  // A script that was blocked may yet come, and the snippet has dropped our command by then.
  sdk('ready', () => failedWith !== undefined && mount());

  return (...given) => {
    latest = given;
    // An `onError` that sets state renders again, which must not try again.
    if (failedWith === undefined || failedWith !== describe(latest)) mount();
  };
}

/* What the session components of React and Vue share. The script decides what signs a visitor out, since it has the definition. */

export interface Session {
  /** Call it after each render. */
  render(props: Props): void;
  remove(): void;
}

/** One for each instance of the component. */
export function createSession(load: Load): Session {
  const key: SessionKey = {};
  const configure = (props: Props): void => void (load() as Run)('configure', props, key);
  let isRemoved = false;

  return {
    render(props) {
      isRemoved = false;
      configure(props);
    },
    remove() {
      isRemoved = true;
      // Hot reloading renders it again, and a router its successor, within a microtask. The visitor has not changed.
      queueMicrotask(() => queueMicrotask(() => isRemoved && configure({})));
    },
  };
}
