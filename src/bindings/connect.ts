/* What the React and Vue bindings share: one connection that follows changing options. */
import { report, type RpcError } from '../base/errors';
import { isRecord, isThenable } from '../base/values';
import type { GuestConfig, HostConfig } from '../config';
import type { DataOf, GuestRpc, RpcInstance, Size } from '../connection/types';
import type { PeerState } from '../core/lifecycle';
import { API_RULES, type PeerApi } from '../core/options';
import type { Context } from '../core/types';
import { publicFormOf } from '../core/values/walk';
import type { OpenRpc } from './open';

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
  rpc: RpcInstance<Api> | null;
  state: PeerState;
  /** Why connecting failed, until it succeeds. */
  error: RpcError | null;
  /** On a guest: the host's latest `data`, once connected. */
  data: unknown;
  /** On a guest: where it is, once connected. */
  context: Context;
}

/** A guest's connection, typed by its widget's contract. */
export interface GuestConnection<Api, Contract> extends Pick<Connection<Api>, 'state' | 'error' | 'context'> {
  /** `null` until mounted, and on a server. */
  rpc: GuestRpc<Api, Contract> | null;
  /** The site's latest options, once connected. */
  data: DataOf<Contract> | undefined;
}

export const NOT_CONNECTED: Connection<never> = {
  rpc: null,
  state: 'connecting',
  error: null,
  data: undefined,
  context: {},
};

/** Changes only when the options name another guest or channel. Nothing else is worth reloading a frame for. */
export function identityOf({ remote, html, channel }: WidgetOptions): string {
  return JSON.stringify([remote && String(remote), html, channel]);
}

const keysOf = (data: unknown): string[] => Object.keys(isRecord(data) ? data : {});

export interface Binding {
  /** Sends the latest `data`. The `Rpc` keeps quiet if nothing in it has changed. */
  refresh(): void;
  disconnect(): void;
}

type Options = WidgetOptions & HostOptions;

/** `options` are those that `rpc` was made with. */
function follow<Api>(
  rpc: RpcInstance<Api>,
  latest: () => Options,
  options: Options,
  isHost: boolean,
  onChange: (connection: Connection<Api>) => void,
): Binding {
  let error: RpcError | null = null;
  const publish = (): void => onChange({ rpc, state: rpc.state, error, data: rpc.data, context: rpc.context });
  const removers = [
    rpc.on('connect', () => {
      error = null;
      publish();
    }),
    rpc.on('error', (failure) => {
      const { onError } = latest();
      if (!onError && !error) report(failure);
      error = failure;
      publish();
      onError?.(failure);
    }),
    rpc.on('data', publish),
    rpc.on('context', publish),
    rpc.on('disconnect', publish),
    rpc.on('close', publish),
    rpc.on('resize', (size) => latest().onResize?.(size)),
  ];
  publish();
  let sentKeys = keysOf(publicFormOf(options.data));
  return {
    refresh() {
      if (!isHost || options.legacy) return;
      const removed = Object.fromEntries(sentKeys.map((key) => [key, undefined]));
      try {
        const data = publicFormOf(latest().data);
        const isMerged = isRecord(data) || sentKeys.length;
        rpc.update(isMerged ? { ...removed, ...(data as object) } : (data as object));
        sentKeys = keysOf(data);
      } catch (failure) {
        // The widget keeps its last data. A throw would take the site's whole app down.
        report(failure);
      }
    },
    disconnect() {
      for (const remove of removers) remove();
      rpc.destroy();
    },
  };
}

/** Connects, calling `latest` anew for every handler and callback. */
export function connect<Api>(
  open: OpenRpc,
  latest: () => Options,
  container: Element | undefined,
  onChange: (connection: Connection<Api>) => void,
): Binding | undefined {
  const options = latest();
  // A host whose URL is still loading waits for it.
  if (container && !options.remote && !options.html) return;
  const opened = open(
    {
      ...Object.fromEntries(Object.entries(options).filter(([key]) => !(key in API_RULES) && key !== 'onResize')),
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
  const followed = (rpc: object): Binding => follow(rpc as RpcInstance<Api>, latest, options, !!container, onChange);
  if (!isThenable(opened)) return followed(opened);

  // The old wire is still on its way.
  let isWanted = true;
  let binding: Binding | undefined;
  opened.then(
    (rpc) => (isWanted ? (binding = followed(rpc as object)) : (rpc as RpcInstance).destroy()),
    (error: RpcError) => (latest().onError ?? report)(error),
  );
  return {
    refresh: () => binding?.refresh(),
    disconnect() {
      isWanted = false;
      binding?.disconnect();
    },
  };
}
