/* What the React and Vue bindings share: one connection that follows changing options. */
import {
  Rpc,
  type GuestConfig,
  type HostConfig,
  type PeerApi,
  type PeerState,
  type RpcError,
  type Size,
} from '../index';

/** The host config and the `api` of an `Rpc`, in one object. */
export interface WidgetOptions extends Omit<HostConfig, 'container' | 'iframe' | 'popup'>, PeerApi {
  /** Called when the guest has resized its frame. */
  onResize?(size: Size): void;
}

/** The guest config and the `api` of an `Rpc`, in one object. */
export interface HostOptions extends GuestConfig, PeerApi {}

/** A connection as of one moment. */
export interface Connection<Api> {
  /** `null` until mounted, and on a server. */
  rpc: Rpc<Api> | null;
  state: PeerState;
  /** Why connecting failed, until it succeeds. */
  error: RpcError | null;
  /** On a guest: the host's `data`, once connected. */
  data: unknown;
}

export const NOT_CONNECTED: Connection<never> = { rpc: null, state: 'connecting', error: null, data: undefined };

/** Changes only when the options name another guest or channel. Nothing else is worth reloading a frame for. */
export function identityOf({ remote, html, channel }: WidgetOptions): string {
  return JSON.stringify([remote && String(remote), html, channel]);
}

/** Connects, calling `latest` anew for every handler and callback. Returns what ends the connection. */
export function connect<Api>(
  latest: () => WidgetOptions & HostOptions,
  container: Element | undefined,
  onChange: (connection: Connection<Api>) => void,
): () => void {
  const options = latest();
  // A host whose URL is still loading waits for it.
  if (container && !options.remote && !options.html) return () => {};
  const rpc = new Rpc<Api>(
    {
      ...options,
      container,
      onError: undefined,
      onReady: (success) => latest().onReady?.(success),
      onLoad: (event) => latest().onLoad?.(event),
    },
    {
      timeout: options.timeout,
      limits: options.limits,
      debug: options.debug,
      get methods() {
        return latest().methods;
      },
      get fallback() {
        return latest().fallback;
      },
    },
  );
  let error: RpcError | null = null;
  const publish = (): void => onChange({ rpc, state: rpc.state, error, data: rpc.data });
  const removers = [
    rpc.on('connect', () => {
      error = null;
      publish();
    }),
    rpc.on('error', (failure) => {
      const { onError } = latest();
      if (!onError && !error) console.error('[xdm]', failure);
      error = failure;
      publish();
      onError?.(failure);
    }),
    rpc.on('disconnect', publish),
    rpc.on('close', publish),
    rpc.on('resize', (size) => latest().onResize?.(size)),
  ];
  publish();
  return () => {
    for (const remove of removers) remove();
    rpc.destroy();
  };
}
