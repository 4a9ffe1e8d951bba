import { checkOptions, must } from '../../base/checks';
import { RpcError } from '../../base/errors';
import type { CallOptions } from '../../core/options';
import { currentCall } from '../../core/realm';
import { capture } from './capture';
import {
  callMember,
  HUB_CALL,
  HUB_SUBSCRIBE,
  HUB_UNSUBSCRIBE,
  limitExceeded,
  relayedTopic,
  type Member,
} from './protocol';

/** Who wants which topic of which member. A change costs the same however many there are. */
class Subscriptions<Subscriber> {
  private readonly byMember = new Map<string, Map<string, Set<Subscriber>>>();

  add(subscriber: Subscriber, member: string, topic: string): void {
    const topics = this.byMember.get(member) ?? new Map<string, Set<Subscriber>>();
    this.byMember.set(member, topics.set(topic, (topics.get(topic) ?? new Set()).add(subscriber)));
  }

  delete(subscriber: Subscriber, member: string, topic: string): void {
    const topics = this.byMember.get(member);
    const subscribers = topics?.get(topic);
    if (subscribers?.delete(subscriber) && !subscribers.size) topics?.delete(topic);
    if (!topics?.size) this.byMember.delete(member);
  }

  topicsOf(member: string): Iterable<string> {
    return this.byMember.get(member)?.keys() ?? [];
  }

  subscribersOf(member: string, topic: string): ReadonlySet<Subscriber> | undefined {
    return this.byMember.get(member)?.get(topic);
  }
}

/** What one guest asks to do with another. */
export interface HubRequest {
  from: string;
  to: string;
  action: 'call' | 'subscribe';
  /** The method or the topic. */
  name: string;
}

/** The rules of a `Hub`. */
export interface HubOptions {
  /** Return `true` to let one guest call or subscribe to another. By default, none may. */
  allow?(request: HubRequest): boolean;
  /** Topics whose last value is kept for late subscribers. */
  retain?: readonly string[];
}

/** How one member's call ended, in the shape of `Promise.allSettled`. */
export type Outcome = { status: 'fulfilled'; value: unknown } | { status: 'rejected'; reason: unknown };

interface MemberState {
  peer: Member;
  removers: (() => void)[];
  /** Our subscriptions to this member, by topic. */
  unsubscribers: Map<string, () => void>;
  /** The last values that it published on retained topics. */
  retained: Map<string, unknown>;
  /** What it has subscribed to, by relayed topic. */
  wanted: Map<string, { member: string; topic: string }>;
}

// Guests are not trusted, and each subscription costs the host memory.
const MOST_SUBSCRIPTIONS = 1000;

/** A member that cannot take the value does not keep it from the others. The first failure is thrown last. */
function publishTo(states: MemberState[], topic: string, data: unknown): void {
  const failures: unknown[] = [];
  for (const { peer } of states) {
    try {
      peer.publish(topic, data);
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length) throw failures[0];
}

/** A host's connections, by name: broadcast to them, call them all, and let them reach each other by your rule. */
export class Hub {
  private readonly states = new Map<string, MemberState>();
  private readonly broadcasts = new Map<string, unknown>();
  private readonly subscriptions = new Subscriptions<MemberState>();
  private readonly options: HubOptions;

  constructor(options: HubOptions = {}) {
    checkOptions(options, { allow: 'function', retain: must(Array.isArray, 'an array of topics') });
    this.options = options;
  }

  /** The members' names, oldest first. */
  get names(): string[] {
    return [...this.states.keys()];
  }

  /** Adds a `Peer` or an `Rpc`, until it closes. Returns a remover, which leaves the connection open. */
  add(name: string, peer: Member): () => void {
    if (typeof name !== 'string' || this.states.has(name))
      throw new RpcError('INVALID_CONFIG', `The hub needs a new name, not "${name}".`);
    if (typeof peer?.expose !== 'function' || peer.state === 'closed')
      throw new RpcError('INVALID_CONFIG', `"${name}" must be a Peer or an Rpc that is not closed.`);
    const state: MemberState = { peer, removers: [], unsubscribers: new Map(), retained: new Map(), wanted: new Map() };
    const remove = (): void => {
      if (this.states.get(name) !== state) return;
      this.states.delete(name);
      for (const remover of [...state.removers, ...state.unsubscribers.values()]) remover();
      this.forget(state);
    };
    const catchUp = (): void => this.catchUp(peer);
    state.removers.push(
      peer.on('close', remove),
      peer.on('connect', catchUp),
      peer.on('disconnect', () => {
        state.retained.clear();
        this.forget(state);
      }),
      peer.expose(HUB_CALL, (to: string, method: string, params?: object) => this.forward(name, to, method, params)),
      peer.expose(HUB_SUBSCRIBE, (member: string, topic: string) => this.subscribe(name, state, member, topic)),
      peer.expose(HUB_UNSUBSCRIBE, (member: string, topic: string) => this.unsubscribe(state, member, topic)),
    );
    this.states.set(name, state);
    for (const topic of [...(this.options.retain ?? []), ...this.subscriptions.topicsOf(name)])
      this.listen(name, topic);
    if (peer.state === 'open') catchUp();
    return remove;
  }

  /** Publishes to every member. The last value of a retained topic also goes to each that connects later. */
  broadcast(topic: string, data?: unknown): void {
    const isRetained = this.options.retain?.includes(topic);
    // A member that is not connected gets a retained topic on connecting, and must not get it twice.
    const states = [...this.states.values()].filter(({ peer }) => !isRetained || peer.state === 'open');
    if (isRetained) this.broadcasts.set(topic, capture(data));
    publishTo(states, topic, data);
  }

  /** Calls every member, and gives each one's outcome by name. It never rejects. */
  async callAll(method: string, params?: object, options?: CallOptions): Promise<Record<string, Outcome>> {
    const outcomes = [...this.states].map(([name, { peer }]) =>
      callMember(peer, method, params, options).then(
        (value): [string, Outcome] => [name, { status: 'fulfilled', value }],
        (reason: unknown): [string, Outcome] => [name, { status: 'rejected', reason }],
      ),
    );
    const entries: [string, Outcome][] = [];
    for (const outcome of outcomes) entries.push(await outcome);
    return Object.fromEntries(entries);
  }

  private catchUp(peer: Member): void {
    for (const [topic, data] of this.broadcasts) {
      try {
        peer.publish(topic, data);
      } catch (error) {
        // This member misses this value, and nothing else is harmed.
        console.error('[xdm]', error);
      }
    }
  }

  private authorise(request: HubRequest): void {
    const { from, to, action, name } = request;
    // The protocol's own methods would reach functions that the target gave to the host alone.
    const isValid = typeof to === 'string' && typeof name === 'string' && !/^(rpc\.|\$\/)/.test(name);
    const result: unknown = isValid && this.options.allow?.(request);
    if (result !== true) {
      if (result) console.warn('[xdm] "allow" must return true or false. Any other value refuses, even a promise.');
      throw new RpcError(
        -32601,
        `The host does not let "${from}" ${action === 'call' ? 'call' : 'subscribe to'} "${name}" of "${to}".`,
      );
    }
  }

  private forward(from: string, to: string, method: string, params?: object): Promise<unknown> {
    this.authorise({ from, to, action: 'call', name: method });
    const target = this.states.get(to);
    if (!target) throw new RpcError(-32601, `The hub has no member "${to}".`);
    // The caller's own timeout reaches us through the signal.
    return callMember(target.peer, method, params, { signal: currentCall().signal, timeout: 0 });
  }

  /** Gives `[last value]`, or `[]` if there is none. */
  private subscribe(from: string, state: MemberState, member: string, topic: string): unknown[] {
    this.authorise({ from, to: member, action: 'subscribe', name: topic });
    const relayed = relayedTopic(member, topic);
    if (state.wanted.size >= MOST_SUBSCRIPTIONS && !state.wanted.has(relayed))
      throw limitExceeded(`"${from}" has ${MOST_SUBSCRIPTIONS} subscriptions already.`);
    state.wanted.set(relayed, { member, topic });
    this.subscriptions.add(state, member, topic);
    this.listen(member, topic);
    const retained = this.states.get(member)?.retained;
    return retained?.has(topic) ? [retained.get(topic)] : [];
  }

  private unsubscribe(state: MemberState, member: string, topic: string): void {
    state.wanted.delete(relayedTopic(member, topic));
    this.subscriptions.delete(state, member, topic);
    this.listen(member, topic);
  }

  private forget(state: MemberState): void {
    for (const { member, topic } of state.wanted.values()) this.unsubscribe(state, member, topic);
  }

  /** Subscribes to a member's topic for just as long as it is retained or somebody wants it. */
  private listen(member: string, topic: string): void {
    const state = this.states.get(member);
    if (!state) return;
    const isRetained = this.options.retain?.includes(topic);
    if (!isRetained && !this.subscriptions.subscribersOf(member, topic)) {
      state.unsubscribers.get(topic)?.();
      state.unsubscribers.delete(topic);
    } else if (!state.unsubscribers.has(topic)) {
      const unsubscribe = state.peer.subscribe(topic, (data) => {
        if (isRetained) state.retained.set(topic, capture(data));
        publishTo([...(this.subscriptions.subscribersOf(member, topic) ?? [])], relayedTopic(member, topic), data);
      });
      state.unsubscribers.set(topic, unsubscribe);
    }
  }
}
