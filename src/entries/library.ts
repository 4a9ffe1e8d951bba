/* The library as one object, for the script and UMD builds: the main entry plus what classic code expects. */
import { startSdk, type Sdk, type SdkDefinition } from '../embed/define-sdk';
import { whenParsed } from '../dom/parsed';
import {
  checkAcl,
  currentCall,
  Peer,
  portTransport,
  release,
  Rpc,
  RpcError,
  Socket,
  transfer,
  version,
} from '../index';
import { readQuery } from '../parts/old-wire/query';

const callableWithoutNew = <T extends object>(constructor: T): T =>
  new Proxy(constructor, {
    apply: (_target, _this, args) => Reflect.construct(constructor as ObjectConstructor, args),
  });

export const library = {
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
  query: typeof location === 'object' ? readQuery() : {},
  whenReady: (task: () => void, scope?: unknown): void => void whenParsed(() => task.call(scope)),
  defineSdk: (definition: SdkDefinition): Sdk => startSdk(Rpc, definition, { xdm: library }),
  /** Gives the global `xdm` back as it was, and returns the library. */
  noConflict(): unknown {
    if (globals.xdm === library) {
      if (previous) Object.defineProperty(globals, 'xdm', previous);
      else delete globals.xdm;
    }
    return library;
  },
};

const globals = globalThis as { xdm?: unknown };
const previous = Object.getOwnPropertyDescriptor(globals, 'xdm');

export function installGlobal(): void {
  globals.xdm = library;
}
