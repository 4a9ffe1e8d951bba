import { check } from '../base/checks';
import type { Fields } from '../base/values';

// Word processors turn the quotes around an attribute into characters of its value. If there are more quotes inside,
// all of them belong to the value.
export const unquote = (text: string): string => text.replace(/^\s*[“”„‘’″]([^“”„‘″]*)[“”‘’″]\s*$/, '$1');

export const normalizeName = (name: unknown): string => `${name}`.toLowerCase().replace(/[\s_'"“”„‘’″-]/g, '');

/** Finds the key that a site owner meant, whatever the case, spaces, dashes and quotes. */
export function findName(table: object, typed: unknown): string | undefined {
  const names = Object.keys(table);
  return names.find((key) => key === typed) ?? names.find((key) => normalizeName(key) === normalizeName(typed));
}

/** The same, but it throws if there is none. */
export function matchName(table: object, typed: unknown, what = 'widget'): string {
  const name = findName(table, typed);
  check(name !== undefined, what, `one of ${Object.keys(table).join(', ')}, not "${typed}"`);
  return name;
}

/**
 * An element's `data-` attributes, but for the one that names its widget, whose key in `dataset` is `nameKey`. Curled
 * quotes around that name show that an editor has curled them all.
 */
export function optionsOf(element: Element | ShadowRoot, nameKey: string): Fields {
  const { [nameKey]: name = '', ...others } = (element as HTMLElement).dataset ?? {};
  const isCurled = /^\s*[“”„‘’″]/.test(name);
  return Object.fromEntries(
    Object.entries(others).map(([key, value = '']) => [key, isCurled ? unquote(value) : value]),
  );
}
