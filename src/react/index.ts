import { Children, createElement, forwardRef, isValidElement } from 'react';
import { useEffect, useImperativeHandle, useInsertionEffect, useRef, useState, useSyncExternalStore } from 'react';
import type { CSSProperties, ReactElement, ReactNode, Ref } from 'react';
import {
  connect,
  identityOf,
  NOT_CONNECTED,
  type Binding,
  type Connection,
  type HostOptions,
  type WidgetOptions,
} from '../bindings/connect';
import type { Rpc, UntypedApi } from '../index';

export type { Connection, HostOptions, WidgetOptions };

/** `container` is `undefined` for a guest, and `null` for a host that has no element yet. */
function useConnection<Api>(options: WidgetOptions & HostOptions, container?: Element | null): Connection<Api> {
  const [connection, setConnection] = useState(NOT_CONNECTED as unknown as Connection<Api>);
  const latest = useRef(options);
  const binding = useRef<Binding>(undefined);
  // Runs before every other effect, and only for renders that are committed.
  useInsertionEffect(() => {
    latest.current = options;
  });
  useEffect(() => {
    if (container === null) return;
    const made = (binding.current = connect<Api>(() => latest.current, container, setConnection));
    return () => {
      made?.disconnect();
      setConnection(NOT_CONNECTED as unknown as Connection<Api>);
    };
  }, [container, identityOf(options)]);
  useEffect(() => binding.current?.refresh(), [options.data]);
  return connection;
}

/**
 * Hosts a widget in the element that gets `ref`. Only a new `remote`, `html` or `channel` reloads the frame,
 * a changed `data` is sent as an update, and `methods` are always those of the latest render.
 */
export function useWidget<Api = UntypedApi>(
  options: WidgetOptions,
): Connection<Api> & { ref: (element: Element | null) => void } {
  const [container, ref] = useState<Element | null>(null);
  return { ...useConnection<Api>(options, container), ref };
}

/** Connects a guest to its host. Use it once in the app, and share the result through context. */
export function useHost<Api = UntypedApi>(options: HostOptions = {}): Connection<Api> {
  return useConnection<Api>(options);
}

/** The props of `Widget`. */
export interface WidgetProps<Api = UntypedApi> extends WidgetOptions {
  /** For the element around the frame. The frame's own go in `props`. */
  className?: string;
  style?: CSSProperties;
  /** Shown while the widget is not connected. */
  children?: ReactNode;
  /** Gets the `Rpc`. */
  ref?: Ref<Rpc<Api> | null>;
}

const neverChanges = () => (): void => {};
const isElement = (child: ReactNode): boolean => isValidElement(child) && typeof child.type === 'string';

/**
 * A translator swaps text nodes for elements of its own, and React then crashes on removing one. So children that may
 * be bare text get an element, which is removed whole. The server's markup, and so hydration, goes without.
 */
function useRemovable(children: ReactNode): ReactNode {
  const isClient = useSyncExternalStore(
    neverChanges,
    () => true,
    () => false,
  );
  if (!isClient || Children.toArray(children).every(isElement)) return children;
  return createElement('div', { style: { display: 'contents' } }, children);
}

/** A widget as a component. It takes the options of `useWidget` as props. */
export const Widget = /* @__PURE__ */ forwardRef<Rpc | null, Omit<WidgetProps, 'ref'>>(function Widget(
  { className, style, children, ...options },
  forwardedRef,
) {
  const { ref, rpc, state } = useWidget(options);
  useImperativeHandle<Rpc | null, Rpc | null>(forwardedRef, () => rpc, [rpc]);
  const fallback = useRemovable(children);
  // The frame gets an element of its own, whose children React never touches.
  return createElement('div', { className, style }, state === 'open' ? null : fallback, createElement('div', { ref }));
}) as <Api = UntypedApi>(props: WidgetProps<Api>) => ReactElement;
