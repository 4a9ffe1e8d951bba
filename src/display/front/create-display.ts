import type { Display } from '../../widgets/definition';
import type { SdkParts } from '../../widgets/seam';
import { version } from '../../base/version';
import type { CreateOverlay } from '../../widgets/displays/seam';
import { install } from '../../widgets/displays/front/install';
import { readSettings } from '../../widgets/displays/front/options';

/** With no `createOverlay`, the fetched engine brings it. */
export function createDisplay(mode: Display['mode'], options?: object, createOverlay?: CreateOverlay): Display {
  return { ...readSettings(mode, options), version, install: (sdk: SdkParts) => install(sdk, createOverlay) };
}
