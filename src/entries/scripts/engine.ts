/* What the lazy front fetches. It must run as a classic script and as a module alike. */
import { createOverlay } from '../../widgets/displays/engine/overlay';
import { startEngine } from '../../widgets/engine/start';
import { ENGINE_EVENT, type EngineEventDetail } from '../../widgets/front/load-engine';
import type { StartEngine } from '../../widgets/seam';
import { Rpc, version } from '../host';

const detail: EngineEventDetail<StartEngine> = {
  version,
  start: (front) => ({ ...startEngine(Rpc, front), createOverlay }),
};

document.dispatchEvent(new CustomEvent(ENGINE_EVENT, { detail }));
