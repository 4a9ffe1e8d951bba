/* What the React and Vue bindings take from the library: one role each, with the old wire. */
import { oldWire } from '../compat/old-wire/roles';
import { assembleRpc, type RpcConstructor } from '../connection/rpc';
import { GUEST_PARTS, HOST_PARTS } from './roles';

export type { ComponentProps, MountedWidget, NameOf, Sdk, SessionProps, TypedSdk } from '../widgets/typed-sdk';
export type { DataOf, MethodsFor } from '../connection/types';
export type { RpcConstructor };

export const Host: RpcConstructor = /* @__PURE__ */ assembleRpc([oldWire], HOST_PARTS);
export const Guest: RpcConstructor = /* @__PURE__ */ assembleRpc([oldWire], GUEST_PARTS);
