import { check } from '../base/checks';

// Word processors turn the quotes around an attribute into characters of its value. With more inside, they are its own.
export const unquote = (text: string): string => text.replace(/^\s*[“”„‘’″]([^“”„‘″]*)[“”‘’″]\s*$/, '$1');

export const fold = (name: unknown): string => `${name}`.toLowerCase().replace(/[\s_'"“”„‘’″-]/g, '');

/** Finds the key that a site owner meant, whatever the case, spaces, dashes and quotes. */
export function matchName(table: object, typed: unknown, what: string): string {
  const names = Object.keys(table);
  const name = names.find((key) => key === typed) ?? names.find((key) => fold(key) === fold(typed));
  check(name !== undefined, what, `one of ${names.join(', ')}, not "${typed}"`);
  return name;
}
