/*
 * The one owner of widgets' options. It needs no DOM and no connection.
 *
 * A widget's options have these sources, and a later one wins:
 *
 *   page       `configure`, for every widget. It merges.
 *   container  Its attributes. One that changes takes its key back from the sources below.
 *   props      A component's. They behave as attributes do, and so outlast `reset`.
 *   command    `mount`, `open` or `preload`. The next with options replaces it, and the trigger's too.
 *   trigger    The clicked element's attributes. The next trigger replaces it.
 *   vendor     The definition's `data`.
 *   update     `rpc.update`. Each key lasts until a container, a command or a trigger gives that key again.
 */
import { isObject, type Fields } from '../../base/kinds';
import { isSameValue } from '../../base/same-value';
import { copyData } from '../../jsonrpc/values/copy';
import { convertAttributes, isFrameworkMark, type OptionTypes } from './attributes';

export type Source = 'container' | 'props' | 'command' | 'trigger';

/** A widget's options at one moment. */
export interface ResolvedOptions {
  /** What the site has asked for, apart from updates. */
  readonly asked: Fields;
  /** With the vendor's data, and the updates. */
  readonly values: Fields;
  /** What the guest gets: `values`, unless the vendor's data is not an object. */
  readonly data: unknown;
}

/** The options of one container or overlay. What cannot be taken throws `INVALID_CONFIG`, and changes nothing. */
export interface WidgetOptions {
  give(source: Source, options: Fields): void;
  /** `undefined` removes a key. */
  update(changes: Fields): void;
  /** Forgets what commands, triggers and updates gave. */
  reset(): void;
  read(): ResolvedOptions;
}

/** The source that every widget shares. It is all of the store that a page needs before a widget is used. */
export interface PageOptions {
  /** `undefined` removes a key. */
  configure(changes: Fields): void;
  reset(): void;
  read(): Fields;
}

export const filter = (fields: Fields, isKept: (key: string, value: unknown) => boolean): Fields =>
  Object.fromEntries(Object.entries(fields).filter((entry) => isKept(...entry)));

const defined = (fields: Fields): Fields => filter(fields, (_key, value) => value !== undefined);

export function createPageOptions(): PageOptions {
  let page: Fields = {};
  return {
    configure(changes) {
      page = defined({ ...page, ...copyData(changes, 'options') });
    },
    reset() {
      page = {};
    },
    read: () => page,
  };
}

export function createWidgetOptions(
  page: PageOptions,
  vendor: { readonly data?: unknown },
  types?: OptionTypes,
): WidgetOptions {
  const markup = { container: {} as Fields, props: {} as Fields };
  let command: Fields = {};
  let trigger: Fields = {};
  let updates: Fields = {};

  return {
    give(source, options) {
      const isText = source === 'container' || source === 'trigger';
      const given = isText ? convertAttributes(options, types) : defined(copyData(options, 'options'));
      const isMarkup = source === 'container' || source === 'props';
      const isUntouched = (key: string): boolean =>
        isMarkup ? isSameValue(markup[source][key], given[key]) : given[key] === undefined;
      updates = filter(updates, isUntouched);
      if (isMarkup) [command, markup[source]] = [filter(command, isUntouched), given];
      else if (source === 'command') [command, trigger] = [given, {}];
      else trigger = given;
    },
    update(changes) {
      updates = { ...updates, ...copyData(changes, 'data') };
    },
    reset() {
      command = trigger = updates = {};
    },
    read() {
      const { data = {} } = vendor;
      const isMerged = isObject(data) && !Array.isArray(data);
      const shared = filter(page.read(), (key) => !types || !!types[key]);
      const asked = { ...shared, ...markup.container, ...markup.props, ...command, ...trigger };
      const merged = { ...asked, ...(isMerged && data), ...updates };
      const values = filter(merged, (key, value) => value !== undefined || !(key in updates));
      return { asked, values, data: isMerged ? values : data };
    },
  };
}

/** Whether the site has asked for something else, in a way that the guest would see. Only that is worth a reload. */
export function hasChanged(before: ResolvedOptions, after: ResolvedOptions): boolean {
  const meant = (fields: Fields): Fields => filter(fields, (key, value) => !isFrameworkMark(key, value));
  return (['asked', 'values'] as const).every((part) => !isSameValue(meant(before[part]), meant(after[part])));
}
