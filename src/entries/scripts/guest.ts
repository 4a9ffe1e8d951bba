import { checkAcl, currentCall, release, Rpc, RpcError, transfer, version } from '../guest';
import { createLibrary, installGlobal } from './global';

installGlobal(createLibrary({ Rpc, RpcError, checkAcl, currentCall, transfer, release, version }));
