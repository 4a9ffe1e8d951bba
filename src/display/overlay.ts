import { RpcError } from '../base/errors';
import type { Fields } from '../base/kinds';
import { listen } from '../base/listen';
import type { SdkParts } from '../embed/display';
import type { MountListener, WidgetDefinition } from '../embed/widget';
import type { RpcInstance } from '../rpc/rpc';
import type { Settings } from './options';
import { createPresence } from './presence';
import { createView } from './view';

const INVALID_PARAMS = -32602;

/** One widget that opens over the page. Its frame is made at the first `load`, and lives through every closing. */
export interface Overlay {
  readonly launcher: HTMLElement | undefined;
  isOpen(): boolean;
  isLoaded(): boolean;
  /** With no `options`, it keeps the last. */
  load(options?: Fields): Promise<RpcInstance>;
  open(options?: Fields, opener?: HTMLElement): Promise<RpcInstance>;
  close(result?: unknown): void;
}

export function createOverlay({ prefix, widgets, containers, announce }: SdkParts, name: string): Overlay {
  const definition = widgets[name] as WidgetDefinition;
  const settings = definition.display as unknown as Settings;
  const view = createView(prefix, name, `${definition.props?.title ?? 'Embedded widget'}`, settings);
  const presence = createPresence(
    view,
    settings,
    () => close(),
    () => containers.toggled?.(view.body),
  );
  let lastOptions: Fields | undefined;

  function emit(type: string, detail?: object): void {
    document.dispatchEvent(new CustomEvent(`${prefix}:${type}`, { bubbles: true, detail: { name, ...detail } }));
  }

  function close(result?: unknown): void {
    if (!presence.isOpen()) return;
    presence.hide();
    emit('close', { result });
  }

  function setBadge(typed: unknown): void {
    const count = Number(typed ?? 0);
    if (!Number.isInteger(count) || count < 0)
      throw new RpcError(INVALID_PARAMS, '"count" must be a whole number, 0 or more.');
    view.setBadge(count);
  }

  const listener: MountListener = {
    onReady(rpc) {
      // The guest's half of this is parts/escape.ts.
      rpc.expose('rpc.escape', () => close());
      for (const [method, handler] of Object.entries({ closeWidget: close, setBadge })) {
        const isVendors = [definition.methods, definition.local].some((methods) => method in Object(methods));
        if (!isVendors) rpc.expose(method, handler);
      }
      view.setFailed(false);
    },
    isOpen: presence.isOpen,
    onShow: presence.passFocusOn,
    onError: () => view.setFailed(true),
  };

  /** Beside the body, no router drops it, and neither the body's transform nor its `pointer-events` reach it. */
  function attach(): void {
    if (!view.host.isConnected) document.documentElement.append(view.host);
  }

  function load(options = lastOptions ?? {}): Promise<RpcInstance> {
    attach();
    view.setFailed(false);
    return containers.mount(name, view.body, (lastOptions = options), listener);
  }

  listen(view.close, 'click', () => close());
  listen(view.retry, 'click', () => {
    view.dialog.focus();
    load().catch(announce);
  });
  if (view.launcher) {
    view.layer.dir = getComputedStyle(document.body).direction;
    attach();
  }

  return {
    launcher: view.launcher,
    isOpen: presence.isOpen,
    isLoaded: () => !!lastOptions,
    load,
    close,
    open(options, opener) {
      const connected = load(options);
      if (!presence.isOpen()) {
        presence.show(opener);
        emit('open');
      }
      return connected;
    },
  };
}
