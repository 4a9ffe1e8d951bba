/* The library as one object, for the script and UMD builds: the main entry plus what classic code expects. */
import { classicFrame } from '../../compat/classic/frame';
import { firstQuery } from '../../compat/old-wire/wire';
import { assembleRpc } from '../../connection/rpc';
import { whenParsed } from '../../dom/tree';
import type { SdkDefinition } from '../../widgets/definition';
import { builtInEngine } from '../../widgets/engine/start';
import { startSdk } from '../../widgets/front/define-sdk';
import type { Sdk } from '../../widgets/typed-sdk';
import { ALL_PARTS } from '../full';
import { checkAcl, currentCall, Peer, portTransport, release, RpcError, Socket, transfer, version } from '../index';
import { createLibrary } from './global';

// Only a script takes the place of xdm.js's own.
const Rpc = assembleRpc(ALL_PARTS, [classicFrame]);

const callableWithoutNew = <T extends object>(constructor: T): T =>
  new Proxy(constructor, {
    apply: (_target, _this, args) => Reflect.construct(constructor as ObjectConstructor, args),
  });

export const library: object = createLibrary({
  Rpc: callableWithoutNew(Rpc),
  Socket: callableWithoutNew(Socket),
  Peer,
  RpcError,
  portTransport,
  checkAcl,
  currentCall,
  transfer,
  release,
  version,
  query: firstQuery,
  whenReady: (task: () => void, scope?: unknown): void => void whenParsed(() => task.call(scope)),
  defineSdk: (definition: SdkDefinition): Sdk => startSdk(builtInEngine(Rpc), definition, { xdm: library }),
});
