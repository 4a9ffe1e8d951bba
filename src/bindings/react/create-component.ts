import {
  createElement,
  forwardRef,
  useEffect,
  useImperativeHandle,
  useInsertionEffect,
  useRef,
  useState,
  version,
} from 'react';
import type { CSSProperties, ReactElement, ReactNode, Ref } from 'react';
import type { ComponentProps, MountedWidget, NameOf, Sdk, SessionProps, TypedSdk } from '../../widgets/typed-sdk';
import { bindContainer, createSession, type Props, type Render } from '../component';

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
 * From React 19.2, `<Activity>` cleans up ordinary effects when it hides a component, and only insertion effects tell of
 * a removal. Before it, those are not cleaned up in a tree that is suspended.
 */
const useRemovalEffect: typeof useEffect = (effect, dependencies) =>
  (/^(18|19\.[01])\./.test(version) ? useEffect : useInsertionEffect)(effect, dependencies);

/**
 * Makes a component that loads a vendor's script, and whose props tell the widgets who the visitor is. Another `user`
 * signs the last one out, as does removing the component.
 */
export function createSessionComponent<Definition>(
  load: () => TypedSdk<Definition> | Sdk,
): (props: SessionProps<Definition>) => null {
  return function Session(props) {
    const [session] = useState(() => createSession(load));
    useRemovalEffect(() => {
      // This runs while it is hidden too. An insertion effect may not set state, as a listener for a reset could.
      let isCurrent = true;
      queueMicrotask(() => isCurrent && session.render(props as Props));
      return () => {
        isCurrent = false;
        session.remove();
      };
    });
    // In time for the components that mount with it.
    useEffect(() => session.render(props as Props));
    return null;
  };
}
