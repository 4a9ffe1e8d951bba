import type { Display } from '../../embed/definition';
import type { SdkParts } from '../../embed/seam';
import { version } from '../../version';
import type { CreateOverlay } from '../seam';
import { install } from './install';
import { readSettings } from './options';

/** With no `createOverlay`, the fetched engine brings it. */
export function createDisplay(mode: Display['mode'], options?: object, createOverlay?: CreateOverlay): Display {
  return { ...readSettings(mode, options), version, install: (sdk: SdkParts) => install(sdk, createOverlay) };
}
