/* What every entry with an `Rpc` exports beside it. */
export type { Context } from '../base/context';
export { RpcError } from '../base/errors';
export type { AnyFunction } from '../base/kinds';
export type { Size } from '../frame/resize';
export type { Viewport } from '../frame/viewport';
export { currentCall, type CallContext } from '../jsonrpc/context';
export type { PeerState } from '../jsonrpc/lifecycle';
export type { Limits } from '../jsonrpc/limits';
export type { CallOptions, PeerApi } from '../jsonrpc/options';
export type { Remote, UntypedApi } from '../jsonrpc/types';
export { release } from '../jsonrpc/values/release';
export { transfer } from '../jsonrpc/values/transfer';
export type { GuestRpc, HostRpc, RpcInstance } from '../rpc/rpc';
export type { Acl } from '../transport/acl';
export { version } from '../version';
