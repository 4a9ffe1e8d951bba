/* What the lazy front fetches. It must run as a classic script and as a module alike. */
import { version } from '../../base/version';
import { createOverlay } from '../../widgets/displays/engine/overlay';
import { startEngine } from '../../widgets/engine/engine';
import { ENGINE_EVENT, type EngineEventDetail } from '../../widgets/front/load-file';
import type { StartEngine } from '../../widgets/seam';
import { connectHost } from '../roles';

const detail: EngineEventDetail<StartEngine> = {
  version,
  start: (front) => ({ ...startEngine(connectHost, front), createOverlay }),
};

document.dispatchEvent(new CustomEvent(ENGINE_EVENT, { detail }));
