/*
 * StrictMode, `<Activity>` and hot reloading all clean up effects and detach refs of a component that stays. Ending the
 * connection then would lose the visitor's draft, so it ends only when the component or its element has really gone.
 */
import { useCallback, useEffect, useInsertionEffect, useRef, useState } from 'react';
import {
  connect,
  identityOf,
  NOT_CONNECTED,
  type Binding,
  type Connection,
  type HostOptions,
  type WidgetOptions,
} from '../connect';
import type { OpenRpc } from '../open';

/** The host's element, and the ref that finds it. */
export function useContainer(): [Element | null, (element: Element | null) => void] {
  const [container, setContainer] = useState<Element | null>(null);
  const attached = useRef<Element | null>(null);
  const ref = useCallback((element: Element | null) => {
    const previous = attached.current;
    attached.current = element;
    if (element) return setContainer(element);
    // React detaches a ref before it removes or hides the element.
    queueMicrotask(() => {
      const isHidden = previous?.isConnected && !previous.getClientRects().length;
      if (!attached.current && !isHidden) setContainer(null);
    });
  }, []);
  return [container, ref];
}

/** `container` is `undefined` for a guest, and `null` for a host that has no element yet. */
export function useConnection<Api>(
  open: OpenRpc,
  options: WidgetOptions & HostOptions,
  container?: Element | null,
): Connection<Api> {
  const idle = NOT_CONNECTED as unknown as Connection<Api>;
  const [connection, setConnection] = useState(idle);
  const latest = useRef(options);
  const current = useRef<{ container: Element | undefined; identity: string; binding: Binding | undefined }>(undefined);
  const isUnmounted = useRef(false);
  const identity = identityOf(options);

  function disconnect(): void {
    current.current?.binding?.disconnect();
    current.current = undefined;
  }

  // Runs before every other effect, and only for renders that are committed.
  useInsertionEffect(() => {
    latest.current = options;
  });
  // React cleans up this kind only for an unmount or a hot reload, and the latter sets it up again at once.
  useInsertionEffect(() => {
    isUnmounted.current = false;
    return () => {
      isUnmounted.current = true;
      queueMicrotask(() => isUnmounted.current && disconnect());
    };
  }, []);
  useEffect(() => {
    if (current.current?.container !== container || current.current?.identity !== identity) {
      disconnect();
      setConnection(idle);
      if (container === null) return;
      current.current = {
        container,
        identity,
        binding: connect<Api>(open, () => latest.current, container, setConnection),
      };
    }
    return () => {
      if (isUnmounted.current || container?.isConnected === false) disconnect();
    };
  }, [container, identity]);
  useEffect(() => current.current?.binding?.refresh(), [options.data]);
  return connection;
}
