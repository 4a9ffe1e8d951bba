/* Options that were written as `data-` attributes, and so arrive as text. */
import { check } from '../../base/checks';
import { isRecord, isString, type Fields } from '../../base/values';
import { normalizeName, unquote } from '../names';

/** The options that a widget takes, each with its type. */
export type OptionTypes = Record<
  string,
  | StringConstructor
  | NumberConstructor
  | BooleanConstructor
  | ObjectConstructor
  | ArrayConstructor
  | FunctionConstructor
>;

// Past this, neighbouring whole numbers become one, and an id would name another record.
const isExact = (number: number): boolean => Math.abs(number) <= Number.MAX_SAFE_INTEGER;

function refuseRounding(_key: string, value: unknown): unknown {
  if (typeof value === 'number' && !isExact(value)) throw new RangeError();
  return value;
}

function parseJson(text: string): unknown {
  // Word processors curl the quotes.
  for (const attempt of [text, text.replace(/[“”„″]/g, '"')]) {
    try {
      return JSON.parse(attempt, refuseRounding);
    } catch {
      continue;
    }
  }
}

/** What an attribute of each type must be, and its reader, which gives `undefined` for a text that is not that. */
const TYPES: Record<string, [expected: string, read: (text: string) => unknown]> = {
  String: ['text', (text) => text],
  Number: ['a number such as 2.5, below 2^53', (text) => (text.trim() && isExact(+text) ? +text : undefined)],
  Boolean: [
    'true or false',
    (text) =>
      /^(true|yes|on|1|)$/.test(normalizeName(text))
        ? true
        : /^(false|no|off|0)$/.test(normalizeName(text))
          ? false
          : undefined,
  ],
  Object: ['an object in JSON, with numbers below 2^53', (text) => [parseJson(text)].find(isRecord)],
  Array: ['an array in JSON, with numbers below 2^53', (text) => [parseJson(text)].find(Array.isArray)],
  Function: ['given by a command, since it is a function', () => undefined],
};

export const attributeName = (key: string, prefix: string): string =>
  prefix + key.replace(/[A-Z]/g, '-$&').toLowerCase();

/** The attributes that someone meant, and that are no option. */
export function undeclaredIn(attributes: Fields, types: OptionTypes): string[] {
  const declared = Object.keys(types).map(normalizeName);
  return Object.keys(attributes).filter(
    (key) => !declared.includes(normalizeName(key)) && !isFrameworkMark(key, attributes[key]),
  );
}

/** With `types`, gives the declared attributes alone, each as its type. `prefix` is how their names start. */
export function convertAttributes(attributes: Fields, types?: OptionTypes, prefix = 'data-'): Fields {
  if (!types) return attributes;
  const converted = Object.entries(types).flatMap(([name, type]) => {
    // HTML turns `data-partySize` into `data-partysize`.
    const key =
      name in attributes ? name : Object.keys(attributes).find((typed) => normalizeName(typed) === normalizeName(name));
    if (!key) return [];
    // Only in a text can quotes be meant.
    const text = type.name === 'String' ? `${attributes[key]}` : unquote(`${attributes[key]}`);
    const [expected, read] = TYPES[type.name] as (typeof TYPES)[string];
    // HTML also writes a flag as `compact="compact"`.
    const value = read(type.name === 'Boolean' && normalizeName(text) === normalizeName(name) ? '' : text);
    check(value !== undefined, attributeName(key, prefix), `${expected}, not "${text}"`);
    return [[name, value]];
  });
  return Object.fromEntries(converted);
}

const MARKS = [
  // Scoped styles and hydration: Vue, Astro, Svelte, React, Solid.
  /^(v-?[\dA-Fa-f]{4,}=$|astro[A-Z]|svelte|react(root|id|Aria)|hk=)/,
  // The state of a button: Headless UI, Radix and shadcn, React Aria.
  /^(headlessui|radix[A-Z]|state=(open|closed)$|slot=button$|rac=$|(hover|focus|press)(ed|Visible)?=(true)?$)/,
  // Analytics, error tracking and test tools.
  /^(gtm[A-Z]|sentry[A-Z]|test[Ii]d=|cy=)/,
];

/** Whether an attribute was put there by a framework or a tool, and says nothing of what the site wants. */
export const isFrameworkMark = (key: string, value: unknown): boolean =>
  isString(value) && MARKS.some((mark) => mark.test(`${key}=${value}`));
