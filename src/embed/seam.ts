/*
 * Where overlays join `defineSdk`. Their script is built apart, so nothing here but a type is shared with it, and a
 * later display script must be able to serve this shape.
 */
import type { AnyFunction, Fields } from '../base/kinds';
import { warn } from '../base/report';
import type { Containers } from './engine/containers';
import type { optionsOf } from './engine/declarations';
import type { matchName } from './names';
import type { Source } from './options/store';
import type { WidgetDefinition } from './engine/widget';

/** How a widget opens over the page: the result of `modal`, `drawer` or `launcher` in `xdm-sdk/display`. */
export interface Display {
  readonly mode: 'modal' | 'drawer' | 'launcher';
  /** @internal Called once for an SDK, on the display of any one of its widgets. */
  install?(sdk: SdkParts): void;
}

/** What an SDK lends to a feature that plugs into it. */
export interface SdkParts {
  /** The namespace in lower case. */
  readonly prefix: string;
  readonly widgets: Record<string, WidgetDefinition>;
  readonly containers: Containers;
  /** Adds a command, unless the vendor has one of that name. */
  addCommand(name: string, command: AnyFunction): void;
  /** Tells the site of a failure that has no caller. */
  announce(error: unknown): void;
  matchName: typeof matchName;
  optionsOf: typeof optionsOf;
  /** Gives an overlay options, for its next mount. The host script of 0.2.0 lacks this, and takes them with the mount. */
  giveOptions?(name: string, source: Source, options: Fields): void;
  /** Hears `reset`, with the widget's name if it had one. The host script of 0.2.0 lacks this too. */
  onReset?(listener: (name?: string) => void): void;
}

export function installDisplays(sdk: SdkParts): void {
  const displays = Object.entries(sdk.widgets).flatMap(([name, { display }]) => {
    if (display && !display.install) warn(`"widgets.${name}.display" takes a call of modal(), drawer() or launcher()`);
    return display?.install ? display : [];
  });
  displays[0]?.install?.(sdk);
}
