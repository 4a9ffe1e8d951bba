/* What every entry with an `Rpc` exports beside it. */
export type { Context } from '../core/types';
export { RpcError } from '../base/errors';
export type { AnyFunction } from '../base/values';
export type { Size } from '../connection/types';
export type { Viewport } from '../connection/types';
export { currentCall, type CallContext } from '../core/realm';
export type { PeerState } from '../core/lifecycle';
export type { Limits } from '../core/options';
export type { CallOptions, PeerApi } from '../core/options';
export type { Remote, UntypedApi } from '../core/types';
export { release } from '../core/realm';
export { transfer } from '../core/realm';
export type { GuestRpc, HostRpc, RpcInstance } from '../connection/types';
export type { Acl } from '../transport/acl';
export { version } from '../base/version';
