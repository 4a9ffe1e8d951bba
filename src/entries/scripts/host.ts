import type { SdkDefinition } from '../../embed/definition';
import { builtInEngine } from '../../embed/engine/start';
import { startSdk } from '../../embed/front/define-sdk';
import type { Sdk } from '../../embed/typed-sdk';
import { currentCall, release, Rpc, RpcError, transfer, version } from '../host';
import { createLibrary, installGlobal } from './global';

const defineSdk = (definition: SdkDefinition): Sdk => startSdk(builtInEngine(Rpc), definition, { xdm: library });
const library = createLibrary({ Rpc, RpcError, currentCall, transfer, release, version, defineSdk });

installGlobal(library);
