/* The options that `configure` gives the whole page, and which widget gets which. It is all that the front needs. */
import { meantName, suggest, unknownOption } from '../../base/keys';
import { defined, filter, type Fields } from '../../base/kinds';
import { copyData } from '../../jsonrpc/values/copy';
import type { SdkDefinition, WidgetDefinition } from '../definition';

export interface PageOptions {
  /** `undefined` removes a key. */
  configure(changes: Fields): void;
  reset(): void;
  /** Those that the widget declares. If it declares none, those that no other widget does. */
  readFor(widget: WidgetDefinition): Fields;
}

/** `complain` tells the site of a mistake that stops nothing. */
export function createPageOptions(definition: SdkDefinition, complain: (error: Error) => void): PageOptions {
  const widgets = Object.values(definition.widgets ?? {});
  const declared = [...new Set(widgets.flatMap(({ options }) => Object.keys(options ?? {})))];
  let page: Fields = {};

  /** A slip for one widget's `getToken` must not go to another widget, which takes any name. */
  function isWanted(key: string, value: unknown): boolean {
    if (value == null || declared.includes(key)) return true;
    if (!meantName(key, declared) && widgets.some(({ options }) => !options)) return true;
    complain(unknownOption(key, suggest(key, declared)));
    return false;
  }

  return {
    configure(changes) {
      page = defined({ ...page, ...filter(copyData(changes, 'options'), isWanted) });
    },
    reset() {
      page = {};
    },
    readFor: ({ options }) =>
      filter(page, (key) => (options ? Object.keys(options).includes(key) : !declared.includes(key))),
  };
}
