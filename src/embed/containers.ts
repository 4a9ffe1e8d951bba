import type { RpcError } from '../base/errors';
import type { Fields } from '../base/kinds';
import type { RpcInstance } from '../rpc/rpc';
import { mountWidget, type HostClass, type Mount, type WidgetDefinition } from './mount';
import { matchName, unquote } from './names';

type Place = Element | ShadowRoot;

/** The widgets on the page: one a container, following the page as containers come and go. */
export interface Containers {
  mount(name: unknown, container: Place, options: Fields): Promise<RpcInstance>;
  unmount(container: Place): void;
  /** Mounts the containers that the page declares, now and from now on. */
  watch(): void;
}

// Milliseconds between looks at a page that keeps changing. The observer is off in between, so it costs nothing.
const SCAN_DELAY = 50;

function isSameData(first: Fields, second: Fields): boolean {
  return [...Object.keys(first), ...Object.keys(second)].every((key) => Object.is(first[key], second[key]));
}

export function createContainers(
  Host: HostClass,
  namespace: string,
  widgets: Record<string, WidgetDefinition>,
  onError: (error: unknown) => void,
): Containers {
  const prefix = namespace.toLowerCase();
  const attribute = `data-${prefix}-widget`;
  const mounts = new Map<Place, Mount>();
  // Each container's `data-` attributes when it was last acted on. Until they change, it is left alone.
  const seen = new WeakMap<Place, DOMStringMap>();
  const observer = new MutationObserver(() => {
    observer.disconnect();
    setTimeout(scan, SCAN_DELAY);
  });

  function announce(container: Place, type: string, detail: object): void {
    container.dispatchEvent(new CustomEvent(`${prefix}:${type}`, { bubbles: true, composed: true, detail }));
  }

  function fail(container: Place, name: unknown, error: RpcError): void {
    announce(container, 'error', { name, error });
    onError(error);
  }

  function unmount(container: Place): void {
    mounts.get(container)?.unmount();
    mounts.delete(container);
  }

  function mount(typedName: unknown, container: Place, options: Fields): Promise<RpcInstance> {
    const name = matchName(widgets, typedName, 'widget');
    const current = mounts.get(container);
    if (current?.name === name && current.isAlive() && !current.hasFailed() && isSameData(current.options, options))
      return current.connected;
    unmount(container);
    const mounted = mountWidget(Host, container, name, widgets[name] as WidgetDefinition, options, {
      onReady: (widget) => announce(container, 'ready', { name, widget }),
      onError: (error) => fail(container, name, error),
    });
    mounts.set(container, mounted);
    return mounted.connected;
  }

  function mountDeclared(container: HTMLElement): void {
    const options: Fields = {};
    const name = container.getAttribute(attribute);
    for (const [key, value = ''] of Object.entries(container.dataset))
      if (key !== `${prefix}Widget`) options[key] = unquote(value);
    seen.set(container, { ...container.dataset });
    try {
      void mount(name, container, options);
    } catch (error) {
      unmount(container);
      fail(container, name, error as RpcError);
    }
  }

  // Attributes added later do not count: analytics and animation libraries add their own.
  const hasChanged = (container: Place): boolean =>
    Object.entries(seen.get(container) ?? {}).some(([key, value]) => (container as HTMLElement).dataset[key] !== value);

  function scan(): void {
    for (const [container, mounted] of [...mounts]) {
      if (!container.isConnected || hasChanged(container)) {
        unmount(container);
        seen.delete(container);
      } else if (!mounted.isAlive()) void mount(mounted.name, container, mounted.options);
    }
    observer.observe(document, { subtree: true, childList: true, attributeFilter: [attribute] });
    for (const container of document.querySelectorAll<HTMLElement>(`[${CSS.escape(attribute)}]`)) {
      if (seen.has(container) ? hasChanged(container) : !mounts.has(container)) mountDeclared(container);
      observer.observe(container, { attributes: true });
    }
  }

  return {
    mount(name, container, options) {
      seen.delete(container);
      return mount(name, container, options);
    },
    unmount(container) {
      unmount(container);
      // A container that the page declares must not come straight back.
      seen.set(container, { ...(container as HTMLElement).dataset });
    },
    watch: scan,
  };
}
