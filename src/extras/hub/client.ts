import type { CallOptions } from '../../core/options';
import { callMember, HUB_CALL, HUB_SUBSCRIBE, HUB_UNSUBSCRIBE, relayedTopic, type Member } from './protocol';

/** A guest's way to the other members of its host's `Hub`. */
export interface HubClient {
  /** Calls a method of the member named `member`. */
  call(member: string, method: string, params?: object, options?: CallOptions): Promise<unknown>;
  /**
   * Hears what `member` publishes on `topic`, starting with its last value if the hub retains the topic.
   * Resolves with a remover, or rejects if the host's rule forbids it. It lasts across reconnects.
   */
  subscribe<Data = unknown>(member: string, topic: string, listener: (data: Data) => void): Promise<() => void>;
}

// The hub knows one subscription for each topic, however many listeners and clients share a connection.
const listenerCounts = /* @__PURE__ */ new WeakMap<Member, Map<string, number>>();

/** Gives a guest its side of the host's hub. `host` is the guest's `Rpc`. */
export function joinHub(host: Member): HubClient {
  const counts = listenerCounts.get(host) ?? new Map<string, number>();
  listenerCounts.set(host, counts);
  const ignore = (): void => {};

  return {
    call: (member, method, params, options) =>
      callMember(host, HUB_CALL, params ? [member, method, params] : [member, method], options),
    async subscribe(member, topic, listener) {
      const relayed = relayedTopic(member, topic);
      const deliver = listener as (data: unknown) => void;
      const removers = [host.subscribe(relayed, deliver)];
      counts.set(relayed, (counts.get(relayed) ?? 0) + 1);

      async function register(): Promise<void> {
        const last = (await callMember(host, HUB_SUBSCRIBE, [member, topic])) as unknown[];
        if (last.length && removers.length) deliver(last[0]);
      }

      function unsubscribe(): void {
        if (!removers.length) return;
        for (const remove of removers.splice(0)) remove();
        const count = (counts.get(relayed) ?? 1) - 1;
        if (count) return void counts.set(relayed, count);
        counts.delete(relayed);
        callMember(host, HUB_UNSUBSCRIBE, [member, topic]).catch(ignore);
      }

      try {
        await register();
      } catch (error) {
        unsubscribe();
        throw error;
      }
      removers.push(host.on('connect', () => void register().catch(ignore)));
      return unsubscribe;
    },
  };
}
