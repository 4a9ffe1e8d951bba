import { startSdk, type Sdk, type SdkDefinition } from '../../embed/front/define-sdk';
import { currentCall, release, Rpc, RpcError, transfer, version } from '../host';
import { createLibrary, installGlobal } from './global';

const defineSdk = (definition: SdkDefinition): Sdk => startSdk(Rpc, definition, { xdm: library });
const library = createLibrary({ Rpc, RpcError, currentCall, transfer, release, version, defineSdk });

installGlobal(library);
