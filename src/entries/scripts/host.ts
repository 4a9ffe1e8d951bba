import { currentCall, defineSdk, release, Rpc, RpcError, transfer, version } from '../host';
import { createLibrary, installGlobal } from './global';

installGlobal(createLibrary({ Rpc, RpcError, currentCall, transfer, release, version, defineSdk }));
