import type { SdkDefinition } from '../../widgets/definition';
import { builtInEngine } from '../../widgets/engine/start';
import { startSdk } from '../../widgets/front/define-sdk';
import type { Sdk } from '../../widgets/typed-sdk';
import { currentCall, release, Rpc, RpcError, transfer, version } from '../host';
import { createLibrary, installGlobal } from './global';

const defineSdk = (definition: SdkDefinition): Sdk => startSdk(builtInEngine(Rpc), definition, { xdm: library });
const library = createLibrary({ Rpc, RpcError, currentCall, transfer, release, version, defineSdk });

installGlobal(library);
