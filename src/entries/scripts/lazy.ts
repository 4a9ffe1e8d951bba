import type { SdkDefinition } from '../../widgets/definition';
import { startSdk } from '../../widgets/front/define-sdk';
import { fetchedEngine, type EngineLocation } from '../../widgets/front/fetched-engine';
import type { Sdk } from '../../widgets/typed-sdk';
import { drawer, launcher, modal, RpcError, version } from '../lazy';
import { createLibrary, installGlobal } from './global';

const defineSdk = (definition: SdkDefinition & { engine: EngineLocation }): Sdk =>
  startSdk(fetchedEngine(definition?.engine), definition, { xdm: library });
const library = createLibrary({ RpcError, version, defineSdk, modal, drawer, launcher });

installGlobal(library);
