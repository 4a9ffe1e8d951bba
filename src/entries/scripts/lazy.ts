import { defineSdk, drawer, launcher, modal, RpcError, version } from '../lazy';
import { createLibrary, installGlobal } from './global';

installGlobal(createLibrary({ RpcError, version, defineSdk, modal, drawer, launcher }));
