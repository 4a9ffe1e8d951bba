import type { OptionTypes } from '../../widgets/options/attributes';
import { createWidgetOptions, type WidgetOptions } from '../../widgets/options/store';
import type { Front } from '../../widgets/seam';

/** The store, by widget name. An overlay has its options before it has a container, and keeps them when it has none. */
export interface SdkOptions {
  /** The options that the widget declares, if it does. */
  typesOf(name: string): OptionTypes | undefined;
  /** For one more container. */
  create(name: string): WidgetOptions;
  ofOverlay(name: string): WidgetOptions;
  /** Resets the overlay of this name. With none, resets all of them. */
  reset(name?: string): void;
}

export function createSdkOptions(front: Front): SdkOptions {
  const { widgets } = front;
  const typesOf = (name: string): OptionTypes | undefined => widgets[name]?.options ?? undefined;
  const overlays = new Map<string, WidgetOptions>();
  const create = (name: string): WidgetOptions => createWidgetOptions(front, name, widgets[name] ?? {});

  return {
    typesOf,
    create,
    ofOverlay(name) {
      const options = overlays.get(name) ?? create(name);
      overlays.set(name, options);
      return options;
    },
    reset(name) {
      for (const [key, options] of overlays) if (!name || key === name) options.reset();
    },
  };
}
