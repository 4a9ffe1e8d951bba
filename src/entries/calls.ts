/* What every entry with an `Rpc` exports beside it. */
export type { Context } from '../base/context';
export { RpcError } from '../base/errors';
export type { AnyFunction } from '../base/values';
export type { Size } from '../frame/resize';
export type { Viewport } from '../features/scroll/viewport';
export { currentCall, type CallContext } from '../jsonrpc/context';
export type { PeerState } from '../core/lifecycle';
export type { Limits } from '../jsonrpc/limits';
export type { CallOptions, PeerApi } from '../core/options';
export type { Remote, UntypedApi } from '../core/types';
export { release } from '../jsonrpc/values/release';
export { transfer } from '../jsonrpc/values/transfer';
export type { GuestRpc, HostRpc, RpcInstance } from '../connection/rpc';
export type { Acl } from '../transport/acl';
export { version } from '../base/version';
