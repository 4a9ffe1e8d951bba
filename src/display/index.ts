/* `xdm-sdk/display`: widgets that open over the page. */
import type { Display } from '../embed/definition';
import type { SdkParts } from '../embed/seam';
import { createOverlay } from './engine/overlay';
import { install } from './front/install';
import { readSettings, type DrawerOptions, type LauncherOptions, type ModalOptions } from './front/options';

export type { Display, DrawerOptions, LauncherOptions, ModalOptions };

function createDisplay(mode: Display['mode'], options?: object): Display {
  return { ...readSettings(mode, options), install: (sdk: SdkParts) => install(sdk, createOverlay) };
}

/** A dialog in the middle of the screen. Throws `INVALID_CONFIG` for a bad option. */
export const modal = (options?: ModalOptions): Display => createDisplay('modal', options);

/** A dialog along one side of the screen. Throws `INVALID_CONFIG` for a bad option. */
export const drawer = (options?: DrawerOptions): Display => createDisplay('drawer', options);

/** A button in a corner, and a panel that leaves the page in use. Throws `INVALID_CONFIG` for a bad option. */
export const launcher = (options?: LauncherOptions): Display => createDisplay('launcher', options);
