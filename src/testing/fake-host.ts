import { checkOptions } from '../base/checks';
import { defer, later, noop } from '../base/promises';
import { isObject } from '../base/values';
import type { GuestConfig, HostConfig } from '../config';
import type { CreateRole } from '../connection/feature';
import { BaseRpc } from '../connection/rpc';
import type { RpcInstance } from '../connection/types';
import type { PeerApi } from '../core/options';
import { sessionOf } from '../core/peer';
import { realm } from '../core/realm';
import type { Context, UntypedApi } from '../core/types';
import { contextGuest } from '../features/context/guest';
import { CONTEXT } from '../features/context/protocol';
import { dataGuest } from '../features/data/guest';
import { dataHost } from '../features/data/host';
import { OVERLAY_METHODS } from '../features/overlay/protocol';
import { resetGuest } from '../features/reset/guest';
import { RESET } from '../features/reset/host';
import type { WireOptions } from '../transport/window/connection';
import { readCount, readDisplay, readQuestion } from '../widgets/displays/engine/requests';
import { createPair } from './pair';

/** What a guest's test says of its site. */
export interface FakeHostOptions extends Pick<PeerApi, 'methods'>, Pick<HostConfig, 'data' | 'answers'> {
  /** Over that of an inline widget. */
  context?: Context;
}

/** A host's `Rpc` with no page. `update` changes the guest's data, `remote` calls it, and `subscribe` hears it. */
export interface FakeHost<Api = UntypedApi> extends RpcInstance<Api> {
  /** The guest's calls and notifications, oldest first, each as `[method, ...args]`. */
  readonly calls: unknown[][];
  /** What the guest has published, oldest first, each as `[topic, data]`. */
  readonly published: [topic: string, data: unknown][];
  /** Changes these members of the guest's context. */
  setContext(changes: Context): void;
  /** Tells the guest that the visitor has signed out. Resolves when its listeners have finished. */
  reset(): Promise<void>;
}

const BUILT_IN = {
  ...Object.fromEntries([...OVERLAY_METHODS, 'scrollHost'].map((name) => [name, noop])),
  resizeIframe: (size: unknown) => (isObject(size) ? size : { height: size }),
  watchViewport: () => noop,
  setBadge: (count: unknown) => void readCount(count),
  holdOpen: (question: unknown) => void readQuestion(question),
  setDisplay: (display: unknown) => void readDisplay(display),
};

/**
 * Makes the host that each guest `Rpc` connects to from now on, until it is destroyed. It needs no browser.
 *
 * ```ts
 * const site = fakeHost({ data: { theme: 'dark' } });
 * ```
 */
export function fakeHost<Api = UntypedApi>(options: FakeHostOptions = {}): FakeHost<Api> {
  checkOptions(options, { data: null, answers: null, context: 'object', methods: 'object' });
  const { methods, context: given, ...config } = options;
  const pair = createPair();
  const [calls, published]: [unknown[][], FakeHost['published']] = [[], []];
  let context: Context = { display: 'inline', isOpen: true, ...given };
  let welcome: WireOptions['welcome'];

  const host = new BaseRpc<HostConfig>(config, { methods }, (own, extras) => {
    welcome = extras.welcome;
    return {
      transport: pair.near,
      add: (side) => [dataHost({ ...side, config: own }), { methods: BUILT_IN, welcome: () => ({ context }) }],
      begin: noop,
    };
  });

  const fakeRole: CreateRole<GuestConfig> = (own, { onWelcome }) => ({
    transport: pair.createFar(),
    add: (side) => [dataGuest(side), contextGuest({ ...side, config: own }), resetGuest(side)],
    begin: ({ signal }) =>
      later(() => {
        if (signal.aborted) return;
        onWelcome?.(welcome?.({}) ?? {});
        pair.open('https://site.example');
      }),
  });

  realm().fakeRole = fakeRole;
  host.on('close', () => realm().fakeRole === fakeRole && (realm().fakeRole = undefined));
  host.on('message', ({ direction, message }) => {
    const { method, params = [] } = message as { method?: string; params?: unknown[] };
    if (direction === 'in' && method === 'rpc.publish') published.push([`${params[0]}`, params[1]]);
    else if (direction === 'in' && method && !/^(rpc\.|\$\/)/.test(method)) calls.push([method, ...[params].flat()]);
  });

  function setContext(changes: Context): void {
    context = { ...context, ...changes };
    if (host.state === 'open') sessionOf(host).notify(CONTEXT, [context]);
  }

  function reset(): Promise<void> {
    const { promise, resolve } = defer<void>();
    // The guest answers on a port.
    sessionOf(host).notify(RESET, [{ postMessage: () => resolve() }]);
    return promise;
  }

  return Object.assign(host, { calls, published, setContext, reset }) as never;
}
