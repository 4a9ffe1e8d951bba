/* What the lazy front fetches. It must run as a classic script and as a module alike. */
import { createOverlay } from '../../display/engine/overlay';
import { startEngine } from '../../embed/engine/start';
import { ENGINE_EVENT, type Handover } from '../../embed/front/handover';
import type { StartEngine } from '../../embed/seam';
import { Rpc, version } from '../host';

const detail: Handover<StartEngine> = { version, start: (front) => ({ ...startEngine(Rpc, front), createOverlay }) };

document.dispatchEvent(new CustomEvent(ENGINE_EVENT, { detail }));
