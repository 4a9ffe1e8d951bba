import { RpcError } from '../../base/errors';
import type { CallOptions } from '../../core/options';

export const HUB_CALL = 'rpc.hub.call';
export const HUB_SUBSCRIBE = 'rpc.hub.subscribe';
export const HUB_UNSUBSCRIBE = 'rpc.hub.unsubscribe';

/** The topic on which the hub tells a guest of what another has published. */
export const relayedTopic = (member: string, topic: string): string => `rpc.hub:${JSON.stringify([member, topic])}`;

/** In the wire's form of a refusal, so that the caller gets the string code. */
export const limitExceeded = (message: string): RpcError =>
  new RpcError(-32603, message, { 'rpc.code': 'LIMIT_EXCEEDED' });

/** The part of a `Peer` or an `Rpc` that a hub needs, whatever its remote interface. */
export interface Member {
  readonly state: string;
  call(method: never, ...rest: never): Promise<unknown>;
  notify(method: never, ...rest: never): void;
  expose(name: string, method: (...args: never[]) => unknown): () => void;
  publish(topic: string, data?: unknown): void;
  subscribe(topic: string, listener: (data: unknown) => void): () => void;
  on(event: 'connect' | 'disconnect' | 'close', listener: () => void): () => void;
}

export const callMember = (member: Member, method: string, params?: object, options?: CallOptions): Promise<unknown> =>
  (member as unknown as { call(...args: unknown[]): Promise<unknown> }).call(method, params, options);
