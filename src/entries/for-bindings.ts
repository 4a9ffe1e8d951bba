/* What the React and Vue bindings take from the library: one role each, with the old wire. */
import { oldWire } from '../parts/both/old-wire/part';
import { assembleRpc, type RpcConstructor } from '../rpc/rpc';
import { GUEST_PARTS, HOST_PARTS } from './roles';

export type { ComponentProps, MountedWidget, NameOf, Sdk, SessionProps, TypedSdk } from '../embed/typed-sdk';
export type { DataOf, MethodsFor } from '../rpc/contract';
export type { RpcConstructor };

export const Host: RpcConstructor = /* @__PURE__ */ assembleRpc([oldWire], HOST_PARTS);
export const Guest: RpcConstructor = /* @__PURE__ */ assembleRpc([oldWire], GUEST_PARTS);
