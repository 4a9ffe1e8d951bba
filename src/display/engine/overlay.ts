import { RpcError } from '../../base/errors';
import type { Fields } from '../../base/kinds';
import { listen } from '../../base/listen';
import type { SdkParts } from '../../embed/display';
import type { Source } from '../../embed/options/store';
import type { MountListener, WidgetDefinition } from '../../embed/widget';
import type { RpcInstance } from '../../rpc/rpc';
import type { Settings } from '../front/options';
import { createPresence } from './presence';
import { createView } from './view';

const INVALID_PARAMS = -32602;

/** One widget that opens over the page. Its frame is made at the first `load`, and lives through every closing. */
export interface Overlay {
  readonly launcher: HTMLElement | undefined;
  isOpen(): boolean;
  isLoaded(): boolean;
  /** For the next `load` or `open`. Throws for options that cannot be taken. */
  give(source: Source, options: Fields): void;
  /** Puts its elements in the page, which must have a body. */
  attach(): void;
  load(): Promise<RpcInstance>;
  open(opener?: HTMLElement): Promise<RpcInstance>;
  close(result?: unknown): void;
  /** The visitor has signed out. */
  reset(): void;
}

export function createOverlay({ prefix, widgets, containers, announce, giveOptions }: SdkParts, name: string): Overlay {
  const definition = widgets[name] as WidgetDefinition;
  const settings = definition.display as unknown as Settings;
  const view = createView(prefix, name, `${definition.props?.title ?? 'Embedded widget'}`, settings);
  const presence = createPresence(
    view,
    settings,
    () => close(),
    () => containers.toggled?.(view.body),
  );
  let isLoaded = false;
  let served: RpcInstance | undefined;
  /** Only for the host script of 0.2.0, which keeps none for us. */
  let ownOptions: Fields | undefined = giveOptions ? undefined : {};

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

  function show(opener?: HTMLElement, isUnasked?: boolean): void {
    if (presence.isOpen()) return;
    presence.show(opener, isUnasked);
    emit('open');
  }

  function serve(rpc: RpcInstance): void {
    // The guest's half of this is parts/escape.ts.
    rpc.expose('rpc.escape', () => close());
    // A vendor's `fallback` was given this name before it was ours.
    const newer = !definition.fallback && !definition.handle && { openWidget: () => show(undefined, true) };
    for (const [method, handler] of Object.entries({ closeWidget: close, setBadge, ...newer })) {
      const isVendors = [definition.methods, definition.local].some((methods) => method in Object(methods));
      if (!isVendors) rpc.expose(method, handler);
    }
  }

  const listener: MountListener = {
    onNewFrame() {
      served = undefined;
      view.setBadge(0);
      view.setFailed(false);
    },
    onReady(rpc) {
      if (rpc !== served) serve((served = rpc));
      view.setFailed(false);
    },
    isOpen: presence.isOpen,
    onShow: presence.passFocusOn,
    onError: () => view.setFailed(true),
  };

  /** Beside the body, no router drops it, and neither the body's transform nor its `pointer-events` reach it. */
  function attach(): void {
    view.layer.dir = getComputedStyle(document.body).direction;
    if (!view.host.isConnected) document.documentElement.append(view.host);
  }

  function load(): Promise<RpcInstance> {
    isLoaded = true;
    attach();
    view.setFailed(false);
    return containers.mount(name, view.body, ownOptions, listener);
  }

  listen(view.close, 'click', () => close());
  listen(view.retry, 'click', () => {
    view.dialog.focus();
    load().catch(announce);
  });

  return {
    launcher: view.launcher,
    isOpen: presence.isOpen,
    isLoaded: () => isLoaded,
    give(source, options) {
      if (giveOptions) giveOptions(name, source, options);
      else ownOptions = { ...options };
    },
    attach,
    load,
    close,
    open(opener) {
      const connected = load();
      show(opener);
      return connected;
    },
    reset() {
      isLoaded = false;
      served = undefined;
      // An `open` that waited for the body may have made one since.
      containers.unmount(view.body);
      view.setBadge(0);
      close();
    },
  };
}
