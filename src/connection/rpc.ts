import { check } from '../base/checks';
import type { Emitter } from '../base/emitter';
import { noop } from '../base/promises';
import { stopAll } from '../base/signals';
import { checkApi, type PeerApi } from '../core/options';
import { Peer, sessionOf } from '../core/peer';
import type { Remote, UntypedApi } from '../core/types';
import { checkArguments } from './checks';
import { checkConfig, type GuestConfig, type HostConfig, type RpcConfig } from './config';
import type { Part, Plan, Role } from './feature';
import type { ClassicStub, Context, GuestArguments, GuestMembers, HostMembers, HostMethods, RpcApi } from './types';

type WithHostMethods<Api> = string extends keyof Api ? Api : Api & Omit<HostMethods, keyof Api>;

type WithStubs<Base, Stubs extends string> = [Stubs] extends [never]
  ? Base
  : string extends Stubs
    ? Base
    : Omit<Base, Stubs> & Record<Stubs, ClassicStub>;

/** Even with no interface given, the listener's parameter has a type. */
interface UntypedHost {
  readonly watchViewport: Remote<HostMethods>['watchViewport'] & Remote<UntypedApi>[string];
}

/** What the `Rpc` of every entry constructs: a `Peer` joined to a frame or a popup. `Api` is the other side. */
export interface RpcInstance<Api = UntypedApi> extends Peer<WithHostMethods<Api>> {
  /** The other side's methods: `remote.a.b(...args)` calls `a.b` and returns a promise. */
  readonly remote: Remote<WithHostMethods<Api>> & (string extends keyof Api ? UntypedHost : unknown);
  /** The other side's origin. Until it connects, a host gives the one it expects. */
  readonly origin: string | undefined;
  /** On a host: the frame, once it exists. */
  readonly iframe: HTMLIFrameElement | null;
  /** On a guest: the host's `data`, once ready. The host is not yours, so check it. */
  readonly data: unknown;
  /** On a guest: where it is, from `connect` on. The event `context` tells of each later change. */
  readonly context: Context;
  /** On a host: merges `changes` into `data`, one level deep. `undefined` removes a member. */
  update(changes: object): void;
  /** Closes the link, rejects every call, and removes the frame unless it was adopted. Safe at any time, twice too. */
  destroy(): void;
}

/** A guest's `Rpc`, typed by its widget's contract. `Api` is the host's own methods. */
export type GuestRpc<Api, Contract> = Omit<RpcInstance<Api>, keyof GuestMembers<Contract>> & GuestMembers<Contract>;

/** A host's `Rpc`, typed by its widget's contract. `Api` is the guest's methods. */
export type HostRpc<Api, Contract> = Omit<RpcInstance<Api>, keyof HostMembers<Contract> | 'remote'> &
  HostMembers<Contract> & {
    /** The guest's methods. Those that only a host has are `never`, so that this still fits an `Rpc<Api>`. */
    readonly remote: string extends keyof Api
      ? RpcInstance<Api>['remote']
      : Remote<Api> & Record<Exclude<keyof HostMethods, keyof Api>, never>;
  };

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
  ): WithStubs<RpcInstance<Api>, NoInfer<Stubs>>;
  /** A guest, typed by its widget's contract. */
  new <Api, Contract extends object>(
    config: GuestConfig & { remote?: never },
    ...api: GuestArguments<Contract>
  ): GuestRpc<Api, Contract>;
  /** A host, typed by its widget's contract. */
  new <Api, Contract extends object>(config: HostConfig, api?: PeerApi): HostRpc<Api, Contract>;
  readonly prototype: RpcInstance;
}

// Symbols, because a classic stub may take any name on the instance.
const PLAN = /* @__PURE__ */ Symbol();
const STOPS = /* @__PURE__ */ Symbol();

const NO_CONTEXT: Context = /* @__PURE__ */ Object.freeze({});

function callOnce(events: Emitter, onReady: (success: true) => void): void {
  const stop = events.on('connect', () => {
    stop();
    onReady(true);
  });
}

/** Makes an `Rpc` class of the parts in `lists`. plan.ts says how they are taken. */
export function assembleRpc(...lists: Part[][]): RpcConstructor {
  const parts = lists.flat();
  return class Rpc extends Peer {
    declare private readonly [PLAN]: Plan & { role: Role };
    declare private readonly [STOPS]: (() => void)[];

    constructor(config: RpcConfig, api?: RpcApi) {
      checkConfig(config);
      const plan: Plan = { config: { ...config }, api: api ?? {} };
      checkApi(plan.api);
      checkArguments(config, plan.api);
      const starts = parts.map((part) => part(plan));
      const { role } = plan;
      check(role, 'remote', 'given to a host. For a guest, use "xdm-sdk/guest"');
      super(role.transport, plan.api, true);

      const session = sessionOf(this);
      const { events } = session;
      const { onReady, onError } = config;
      const stops = starts.map((start) => start?.(session, this) ?? noop);
      Object.defineProperties(this, { [PLAN]: { value: plan }, [STOPS]: { value: stops } });
      if (onError) events.on('error', onError);
      if (onReady) callOnce(events, onReady.bind(config));
    }

    /** The React and Vue bindings have classes of their own, whose instances count. A subclass keeps the usual rule. */
    static override [Symbol.hasInstance](value: unknown): boolean {
      return super[Symbol.hasInstance](value) || (this === Rpc && PLAN in Object(value));
    }

    get origin(): string | undefined {
      return sessionOf(this).lifecycle.details.origin ?? this[PLAN].role.origin;
    }

    get iframe(): HTMLIFrameElement | null {
      const { iframe, isDormant } = this[PLAN].role;
      return iframe && !isDormant?.() ? iframe : null;
    }

    get data(): unknown {
      return sessionOf(this).lifecycle.details.data;
    }

    get context(): Context {
      return this[PLAN].context ?? NO_CONTEXT;
    }

    update(changes: object): void {
      const { live } = this[PLAN];
      check(live, 'update()', 'called on a host, and not on the old wire');
      live.update(changes);
    }

    override destroy(): void {
      super.destroy();
      stopAll(this[STOPS]);
    }
  } as unknown as RpcConstructor;
}
