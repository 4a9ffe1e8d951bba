import { check } from '../base/checks';
import type { Emitter } from '../base/emitter';
import { restartable } from '../base/signals';
import type { Fields, Handler } from '../base/values';
import type { Transport } from '../core/link';
import type { PeerApi } from '../core/options';
import { Peer, sessionOf } from '../core/peer';
import type { Context } from '../core/types';
import type { SharedConfig } from './config';
import type { Additions, CreateRole, Role, Side } from './feature';
import type { RpcInstance } from './types';

interface Parts {
  role: Role;
  /** All that the features have returned, as one object. */
  added: Additions;
  /** Aborts at `destroy`. */
  life: AbortController;
}

// A symbol, because a classic stub may take any name on the instance.
const PARTS = /* @__PURE__ */ Symbol();

const NO_CONTEXT: Context = /* @__PURE__ */ Object.freeze({});

export const partsOf = (rpc: object): Parts => (rpc as { [PARTS]: Parts })[PARTS];

function sideOf(rpc: RpcInstance, config: object, transport: Transport): Side {
  const { call, notify, events, lifecycle } = sessionOf(rpc);
  const life = new AbortController();
  const connection = restartable(life.signal);
  let current = connection();
  events.on('disconnect', () => (current = connection()));
  events.on('close', () => life.abort());

  function isOpen(): boolean {
    if (lifecycle.state === 'open') transport.wake?.();
    return lifecycle.state === 'open';
  }

  return { config, rpc, call, notify, events, isOpen, signal: life.signal, connected: () => current };
}

/** A `Peer` joined to a frame or a popup. Each entry's `Rpc` extends it with its checks, and a choice of role and features. */
export class BaseRpc<Config extends SharedConfig = SharedConfig> extends Peer {
  constructor(given: Config, api: PeerApi, createRole: CreateRole<Config>) {
    const config = { ...given };
    const added: Additions = {};
    const methods = new Map<string, Handler>();
    const observers = new Map<string, Handler>();
    const features: Additions[] = [];
    const role = createRole(config, {
      welcome: (accept) => Object.assign({}, ...features.map((feature) => feature.welcome?.(accept))),
      onWelcome: (welcome) => features.forEach((feature) => feature.onWelcome?.(welcome)),
    });

    super(role.transport, api, {
      route(name, own) {
        const method = name.startsWith('rpc.') ? (methods.get(name) ?? own) : (own ?? methods.get(name));
        const observe = observers.get(name);
        return observe && method ? (...args) => (observe(...args), method(...args)) : method;
      },
      restrict: (run, ...where) => added.restrict?.(run, ...where) ?? run,
      isOptional: (name) => features.some((feature) => feature.optional?.includes(name)),
    });

    const life = new AbortController();
    const side = sideOf(this as unknown as RpcInstance, config, role.transport);
    Object.defineProperty(this, PARTS, { value: { role, added, life } });
    features.push(...(role.add(side).filter(Boolean) as Additions[]));
    for (const feature of features) {
      Object.assign(added, feature);
      for (const [name, method] of Object.entries(feature.methods ?? {})) methods.set(name, method as Handler);
      for (const [name, observe] of Object.entries(feature.observers ?? {})) observers.set(name, observe as Handler);
    }
    // Its feature has a copy, and must be the only holder of the functions in it.
    delete (config as Fields).data;
    role.begin(side, life.signal);
    addCallbacks(side.events, given);
  }

  get origin(): string | undefined {
    return sessionOf(this).lifecycle.details.origin ?? partsOf(this).role.origin;
  }

  get iframe(): HTMLIFrameElement | null {
    const { iframe, isInPage } = partsOf(this).role;
    return iframe && isInPage?.() ? iframe : null;
  }

  get data(): unknown {
    return partsOf(this).added.data?.();
  }

  get context(): Context {
    return partsOf(this).added.context?.() ?? NO_CONTEXT;
  }

  update(changes: object): void {
    const { update } = partsOf(this).added;
    check(update, 'update()', 'called on a host, and not on the old wire');
    update(changes);
  }

  override destroy(): void {
    super.destroy();
    partsOf(this).life.abort();
  }

  /** An instance of one entry's `Rpc` counts for every entry's. A program's subclass keeps the usual rule. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return Object.getPrototypeOf(this) === BaseRpc ? PARTS in Object(value) : super[Symbol.hasInstance](value);
  }
}

function addCallbacks(events: Emitter, config: SharedConfig): void {
  const { onReady, onError } = config;
  if (onError) events.on('error', onError);
  if (onReady) callOnce(events, onReady.bind(config));
}

function callOnce(events: Emitter, onReady: (success: true) => void): void {
  const stop = events.on('connect', () => {
    stop();
    onReady(true);
  });
}
