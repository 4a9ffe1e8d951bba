/* What the lazy front fetches. It must run as a classic script and as a module alike. */
import { createOverlay } from '../../display/engine/overlay';
import { startEngine } from '../../embed/engine/start';
import { ENGINE_EVENT, type EngineEventDetail } from '../../embed/front/engine-event';
import type { StartEngine } from '../../embed/seam';
import { Rpc, version } from '../host';

const detail: EngineEventDetail<StartEngine> = {
  version,
  start: (front) => ({ ...startEngine(Rpc, front), createOverlay }),
};

document.dispatchEvent(new CustomEvent(ENGINE_EVENT, { detail }));
