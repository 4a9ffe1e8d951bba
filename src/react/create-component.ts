import { createElement, forwardRef, useEffect, useImperativeHandle, useRef, useState } from 'react';
import type { CSSProperties, ReactElement, ReactNode, Ref } from 'react';
import { bindContainer, type Props, type Render } from '../bindings/component';
import { createSession } from '../bindings/session';
import type { ComponentProps, MountedWidget, NameOf, Sdk, SessionProps, TypedSdk } from '../entries/for-bindings';

interface ElementProps<Widget> {
  className?: string;
  style?: CSSProperties;
  /** The fallback, shown until the widget is, and if it fails. */
  children?: ReactNode;
  /** Gets the `Rpc`, once it is connected. */
  ref?: Ref<Widget | null>;
}

/**
 * Makes a component of one of a vendor's widgets. `load` is the vendor's function that calls `loadSdk`.
 *
 * ```tsx
 * const Booking = createComponent(loadAcme, 'booking');
 * <Booking theme="dark" onBooked={save}>Loading…</Booking>;
 * ```
 */
export function createComponent<Definition, Name extends NameOf<Definition>>(
  load: () => TypedSdk<Definition> | Sdk,
  name: Name,
): (props: ComponentProps<Definition, Name> & ElementProps<MountedWidget<Definition, Name>>) => ReactElement {
  const Component = forwardRef(({ className, style, children, ...props }: Props, ref) => {
    const container = useRef<HTMLElement>(null);
    const render = useRef<Render>(undefined);
    const [widget, onWidget] = useState<unknown>(null);
    useImperativeHandle(ref, () => widget, [widget]);
    useEffect(() => {
      // A test renderer has no elements.
      if (!container.current) return;
      render.current ??= bindContainer(load, name, container.current, { onWidget });
      render.current(props);
    });
    // React owns what is in the inner element, and the SDK what is beside it.
    return createElement(
      'div',
      { ref: container, className, style },
      createElement('div', null, children as ReactNode),
    );
  });
  Component.displayName = name;
  return Component as never;
}

/**
 * Makes a component that loads a vendor's script, and whose props tell every widget who the visitor is. A prop that
 * changes or goes signs the last visitor out, as does removing the component.
 */
export function createSessionComponent<Definition>(
  load: () => TypedSdk<Definition> | Sdk,
): (props: SessionProps<Definition>) => null {
  const session = createSession(load);
  return function Session(props) {
    useEffect(() => {
      session.render(props as Props);
      return session.remove;
    });
    return null;
  };
}
