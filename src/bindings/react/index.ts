import { Children, createElement, forwardRef, isValidElement } from 'react';
import { useImperativeHandle, useSyncExternalStore } from 'react';
import type { CSSProperties, ReactElement, ReactNode, Ref } from 'react';
import type { MethodsFor, RpcInstance } from '../../connection/types';
import type { UntypedApi } from '../../core/types';
import type { Connection, GuestConnection, HostOptions, WidgetOptions } from '../connect';
import { openGuest, openHost } from '../open';
import { useConnection, useContainer } from './use-connection';

export { createComponent, createSessionComponent } from './create-component';
export type { Connection, HostOptions, WidgetOptions };

/**
 * Hosts a widget in the element that gets `ref`. Only a new `remote`, `html` or `channel` reloads the frame,
 * a changed `data` is sent as an update, and `methods` are always those of the latest render.
 */
export function useWidget<Api = UntypedApi>(
  options: WidgetOptions,
): Connection<Api> & { ref: (element: Element | null) => void } {
  const [container, ref] = useContainer();
  return { ...useConnection<Api>(openHost, options, container), ref };
}

/** Connects a guest to its host. Use it once in the app, and share the result through context. */
export function useHost<Api = UntypedApi>(options?: HostOptions): Connection<Api>;
/** The same, typed by the widget's contract: `useHost<object, Booking>(options)`. */
export function useHost<Api, Contract>(options: HostOptions & MethodsFor<Contract>): GuestConnection<Api, Contract>;
export function useHost(options: HostOptions = {}): object {
  return useConnection(openGuest, options);
}

/** The props of `Widget`. */
export interface WidgetProps<Api = UntypedApi> extends WidgetOptions {
  /** For the element around the frame. The frame's own go in `props`. */
  className?: string;
  style?: CSSProperties;
  /** Shown while the widget is not connected. */
  children?: ReactNode;
  /** Gets the `Rpc`. */
  ref?: Ref<RpcInstance<Api> | null>;
}

// Build tools add `data-` props to every component.
const ELEMENT_PROP = /^(className|style|id|(data|aria)-.*)$/;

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
export const Widget = /* @__PURE__ */ forwardRef<RpcInstance | null, Omit<WidgetProps, 'ref'>>(function Widget(
  { children, ...props },
  forwardedRef,
) {
  const propsFor = (isForElement: boolean): object =>
    Object.fromEntries(Object.entries(props).filter(([key]) => ELEMENT_PROP.test(key) === isForElement));
  const { ref, rpc, state } = useWidget(propsFor(false));
  useImperativeHandle<RpcInstance | null, RpcInstance | null>(forwardedRef, () => rpc, [rpc]);
  const fallback = useRemovable(children);
  // The frame gets an element of its own, whose children React never touches.
  return createElement('div', propsFor(true), state === 'open' ? null : fallback, createElement('div', { ref }));
}) as <Api = UntypedApi>(props: WidgetProps<Api>) => ReactElement;
