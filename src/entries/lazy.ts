/* `xdm-sdk/lazy`: the front alone, which fetches the engine when a widget is used. */
import { check, checkOptions } from '../base/checks';
import { version } from '../base/version';
import type { DefineSdk, Display, SdkDefinition, WidgetDefinition } from '../widgets/definition';
import {
  createDisplay,
  type DrawerOptions,
  type LauncherOptions,
  type ModalOptions,
} from '../widgets/displays/front/options';
import { createDefineSdk } from '../widgets/front/define-sdk';
import { fetchedEngine } from '../widgets/front/fetched-engine';
import { createLoader, type EngineLocation } from '../widgets/front/load-file';
import type { Sdk } from '../widgets/typed-sdk';

export { RpcError } from '../base/errors';
export { version } from '../base/version';
export type { Display, DrawerOptions, LauncherOptions, ModalOptions, Sdk, SdkDefinition, WidgetDefinition };

/**
 * As `defineSdk` of `xdm-sdk/host`, with the place of the engine.
 *
 * ```ts
 * defineSdk({ namespace: 'Acme', widgets, engine: { src: 'xdm.engine.min.js' } });
 * ```
 */
export const defineSdk: DefineSdk<{ engine: EngineLocation }> = /* @__PURE__ */ createDefineSdk(({ engine }) => {
  check(engine?.src, 'engine.src', 'the URL of xdm.engine.min.js');
  checkOptions(engine, { src: null, integrity: 'string' }, 'engine.');
  const load = createLoader();
  return fetchedEngine(() => load(engine, version));
});

/** A dialog in the middle of the screen. Throws `INVALID_CONFIG` for a bad option. */
export const modal = (options?: ModalOptions): Display => createDisplay('modal', options);

/** A dialog along one side of the screen. Throws `INVALID_CONFIG` for a bad option. */
export const drawer = (options?: DrawerOptions): Display => createDisplay('drawer', options);

/** A button in a corner, and a panel that leaves the page in use. Throws `INVALID_CONFIG` for a bad option. */
export const launcher = (options?: LauncherOptions): Display => createDisplay('launcher', options);

// A definition that is made by spreading another has these in its type, which TypeScript must be able to name.
export type { Acl } from '../transport/acl';
export type { FrameProps } from '../connection/frame';
export type { Limits } from '../core/options';
export type { Outcome } from '../widgets/typed-sdk';
export type { Report } from '../widgets/definition';
export type { ResizeOptions } from '../features/size/protocol';
export type { Share } from '../features/context/protocol';
export type { Handle, Serializer } from '../compat/options';
