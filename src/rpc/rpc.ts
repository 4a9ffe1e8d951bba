import { stopAll } from '../base/listen';
import type { PeerApi } from '../jsonrpc/options';
import { Peer, sessionOf } from '../jsonrpc/peer';
import type { UntypedApi } from '../jsonrpc/types';
import { installClassic, toPeerApi, type ClassicApi } from '../parts/classic/api';
import type { ClassicStub } from '../parts/classic/stubs';
import { hostRole } from '../parts/frame-host';
import { guestRole } from '../parts/guest';
import type { HostMethods } from '../parts/host-methods';
import { checkConfig, isHostConfig, type RpcConfig } from './config';
import { pointOutMistakes } from './mistakes';
import type { Role } from './role';

/** What an `Rpc` offers the other side, in either style. */
export interface RpcApi<Stubs extends string = string> extends PeerApi, ClassicApi<Stubs> {}

type WithHostMethods<Api> = string extends keyof Api ? Api : Api & Omit<HostMethods, keyof Api>;

type WithStubs<Base, Stubs extends string> = [Stubs] extends [never]
  ? Base
  : string extends Stubs
    ? Base
    : Omit<Base, Stubs> & Record<Stubs, ClassicStub>;

/** A `Peer` joined to a frame or a popup. `Api` is the interface of the other side. */
export interface Rpc<Api = UntypedApi> extends Peer<WithHostMethods<Api>> {
  /** The other side's origin. Until it connects, a host gives the one it expects. */
  readonly origin: string | undefined;
  /** On a host: the frame, once it exists. */
  readonly iframe: HTMLIFrameElement | null;
  /** On a guest: the host's `data`, once ready. The host is not yours, so check it. */
  readonly data: unknown;
  /** Closes the link, rejects every call, and removes the frame unless it was adopted. Safe at any time, twice too. */
  destroy(): void;
}

export interface RpcConstructor {
  /**
   * Makes a host if `config` has `remote`, `html`, `iframe` or `popup`, and otherwise a guest.
   * Throws `INVALID_CONFIG` for a bad option.
   *
   * ```ts
   * const widget = new Rpc<GuestApi>({ remote: url, container: '#reviews' }, { methods: { getUser } });
   * const host = new Rpc<HostApi>({ acl: 'https://*.shop.example', autoResize: true });
   * ```
   */
  new <Api = UntypedApi, Stubs extends string = never>(
    config: RpcConfig,
    api?: RpcApi<Stubs>,
  ): WithStubs<Rpc<Api>, NoInfer<Stubs>>;
  readonly prototype: Rpc;
}

// Symbols, because a classic stub may take any name on the instance.
const ROLE = /* @__PURE__ */ Symbol();
const STOPS = /* @__PURE__ */ Symbol();

/** Cross-domain calls between a page and its frame or popup. */
export const Rpc = class Rpc extends Peer {
  declare private readonly [ROLE]: Role;
  declare private readonly [STOPS]: (() => void)[];

  constructor(config: RpcConfig, api?: RpcApi) {
    checkConfig(config);
    const options = api ?? {};
    const peerApi = toPeerApi(options);
    pointOutMistakes(config, options);
    const role = (isHostConfig(config) ? hostRole : guestRole)({ ...config }, options.serializer);
    super(role.transport, peerApi);

    const session = sessionOf(this);
    const { events } = session;
    const { onReady, onError } = config;
    const stops = role.start(session);
    Object.defineProperties(this, { [ROLE]: { value: role }, [STOPS]: { value: stops } });
    stops.push(installClassic(this, session, options));
    if (onError) events.on('error', onError);
    const stopOnReady = events.on('connect', () => {
      stopOnReady();
      onReady?.call(config, true);
    });
  }

  get origin(): string | undefined {
    return sessionOf(this).lifecycle.details.origin ?? this[ROLE].origin;
  }

  get iframe(): HTMLIFrameElement | null {
    return this[ROLE].iframe?.() ?? null;
  }

  get data(): unknown {
    return sessionOf(this).lifecycle.details.data;
  }

  override destroy(): void {
    super.destroy();
    stopAll(this[STOPS]);
  }
} as unknown as RpcConstructor;
