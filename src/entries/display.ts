/* `xdm-sdk/display`: widgets that open over the page. */
import type { Display } from '../widgets/definition';
import { createOverlay } from '../widgets/displays/engine/overlay';
import {
  createDisplay,
  type DrawerOptions,
  type LauncherOptions,
  type ModalOptions,
} from '../widgets/displays/front/options';

export type { Display, DrawerOptions, LauncherOptions, ModalOptions };

/** A dialog in the middle of the screen. Throws `INVALID_CONFIG` for a bad option. */
export const modal = (options?: ModalOptions): Display => createDisplay('modal', options, createOverlay);

/** A dialog along one side of the screen. Throws `INVALID_CONFIG` for a bad option. */
export const drawer = (options?: DrawerOptions): Display => createDisplay('drawer', options, createOverlay);

/** A button in a corner, and a panel that leaves the page in use. Throws `INVALID_CONFIG` for a bad option. */
export const launcher = (options?: LauncherOptions): Display => createDisplay('launcher', options, createOverlay);
