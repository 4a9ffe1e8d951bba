/*
 * The one owner of widgets' options. It needs no DOM and no connection.
 *
 * A widget's options have these sources, and a later one wins:
 *
 *   page       `configure`. page.ts says which widget gets what.
 *   container  Its attributes. One that changes takes its key back from the sources below.
 *   props      A component's. They behave as attributes do, and so outlast `reset`.
 *   command    `mount`, `open` or `preload`. The next with options replaces it, and the trigger's too.
 *   trigger    The clicked element's attributes. The next trigger replaces it.
 *   vendor     The definition's `data`.
 *   update     `rpc.update`. Each key lasts until a container, a command or a trigger gives that key again.
 *
 * When any source names another visitor, what earlier commands, triggers and updates gave is forgotten, as in `reset`.
 */
import { check, meantName, suggest, unknownOption } from '../../base/checks';
import { RpcError } from '../../base/errors';
import { USES_OPTION_TYPES } from '../../base/uses';
import { defined, filter, isObject, isSameValue, mergeOptions, type Fields } from '../../base/values';
import { copyData } from '../../core/values/walk';
import type { WidgetDefinition } from '../definition';
import { attributeName, convertAttributes, isFrameworkMark, undeclaredIn } from './attributes';
import { isOtherVisitor, type PageOptions } from './page';

export type Source = 'container' | 'props' | 'command' | 'trigger';

/** A widget's options at one moment. */
export interface ResolvedOptions {
  /** What the site has asked for, apart from what is not worth a reload. */
  readonly asked: Fields;
  /** With the vendor's data, and the updates. */
  readonly values: Fields;
  /** What the guest gets: `values`, unless the vendor's data is not an object. */
  readonly data: unknown;
  /** Counts the resets. A frame that has served one visit never serves another. */
  readonly visit: number;
}

/** The options of one container or overlay. What cannot be taken throws `INVALID_CONFIG`, and changes nothing. */
export interface WidgetOptions {
  give(source: Source, options: Fields): void;
  /** Gives attributes as options, and tells the site of those that are none. `prefix` is how their names start. */
  convert(attributes: Fields, prefix?: string): Fields;
  /** `undefined` removes a key. */
  update(changes: Fields): void;
  /** Forgets what commands, triggers and updates gave. */
  reset(): void;
  read(): ResolvedOptions;
}

/** What a widget's options need of their SDK. */
export interface OptionsOwner {
  readonly widgets: Record<string, WidgetDefinition>;
  readonly page: PageOptions;
  /** Tells the site of a mistake that stops nothing, once. One that `isDoubt` may be no mistake, and is only logged. */
  complain(error: Error, isDoubt?: boolean): void;
}

export function createWidgetOptions({ page, complain, widgets }: OptionsOwner, name: string): WidgetOptions {
  const definition = widgets[name] as WidgetDefinition;
  const { options: types, data = {} } = definition;
  const fixed = isObject(data) && !Array.isArray(data) ? data : undefined;
  const markup = { container: {} as Fields, props: {} as Fields };
  let firstAttributes: Fields | undefined;
  let command: Fields = {};
  let trigger: Fields = {};
  let updates: Fields = {};
  let visit = 0;

  function convert(attributes: Fields, prefix = 'data-'): Fields {
    // React writes an object so, to an element that is not defined yet.
    for (const [key, text] of Object.entries(attributes))
      check(
        text !== '[object Object]',
        attributeName(key, prefix),
        'JSON, or a property that is set once its element is defined',
      );
    if (!USES_OPTION_TYPES || !types) return attributes;
    const names = Object.keys(types);
    const spell = (key: string): string => attributeName(key, prefix);
    // One that is like no option may be for another script.
    for (const key of undeclaredIn(attributes, types))
      complain(unknownOption(spell(key), suggest(key, names, spell)), !meantName(key, names));
    return convertAttributes(attributes, types, prefix);
  }

  const gather = (container: Fields): Fields => ({
    ...page.readFor(definition),
    ...container,
    ...markup.props,
    ...command,
    ...trigger,
  });

  function reset(): void {
    command = trigger = updates = {};
    visit++;
  }

  /** If the change names another visitor, it is made again after a reset. */
  function change(apply: () => void): void {
    const current = (): Fields => ({ ...gather(markup.container), ...updates });
    const before = current();
    apply();
    if (!isOtherVisitor(page.visitorKeys, before, current())) return;
    reset();
    apply();
  }

  function take(source: Source, given: Fields): void {
    const isMarkup = source === 'container' || source === 'props';
    const isUntouched = (key: string): boolean =>
      isMarkup ? isSameValue(markup[source][key], given[key]) : given[key] === undefined;
    updates = filter(updates, isUntouched);
    if (isMarkup) [command, markup[source]] = [filter(command, isUntouched), given];
    else if (source === 'command') [command, trigger] = [given, {}];
    else trigger = given;
  }

  return {
    convert,
    give(source, options) {
      const isText = source === 'container' || source === 'trigger';
      const given = defined(copyData(isText ? convert(options) : options, 'options'));
      if (source === 'container') firstAttributes ??= given;
      change(() => take(source, given));
    },
    update(changes) {
      const given = copyData(changes, 'data');
      change(() => (updates = { ...updates, ...given }));
    },
    reset,
    read() {
      const given = gather(markup.container);
      for (const key of Object.keys(fixed ?? {})) {
        if (key in given && !isSameValue(given[key], fixed?.[key]))
          complain(new RpcError('INVALID_CONFIG', `"${key}" has no effect: the vendor has fixed it for "${name}".`));
      }
      const values = mergeOptions({ ...given, ...fixed }, updates);
      // Analytics and animation libraries add attributes. With no declarations to tell those from options, an attribute
      // that was added reaches the guest, and never costs a draft.
      const asked = gather(filter(markup.container, (key) => !!types || key in Object(firstAttributes)));
      return { asked, values, data: fixed ? values : data, visit };
    },
  };
}

/** Whether the site has asked for something else, in a way that the guest would see. Only that is worth a reload. */
export function hasChanged(before: ResolvedOptions, after: ResolvedOptions): boolean {
  const meant = (fields: Fields): Fields => filter(fields, (key, value) => !isFrameworkMark(key, value));
  return (['asked', 'values'] as const).every((part) => !isSameValue(meant(before[part]), meant(after[part])));
}
