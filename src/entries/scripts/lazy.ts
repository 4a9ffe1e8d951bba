import type { SdkDefinition } from '../../embed/definition';
import { startSdk } from '../../embed/front/define-sdk';
import { fetchedEngine, type EngineLocation } from '../../embed/front/fetched-engine';
import type { Sdk } from '../../embed/typed-sdk';
import { drawer, launcher, modal, RpcError, version } from '../lazy';
import { createLibrary, installGlobal } from './global';

const defineSdk = (definition: SdkDefinition & { engine: EngineLocation }): Sdk =>
  startSdk(fetchedEngine(definition?.engine), definition, { xdm: library });
const library = createLibrary({ RpcError, version, defineSdk, modal, drawer, launcher });

installGlobal(library);
