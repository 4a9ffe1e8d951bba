/* Checks of what a program passes. An unknown key is a mistake too: ignoring one could switch off a sandbox. */
import { RpcError } from './errors';
import { isRecord, isString } from './values';

export function invalidConfig(option: string, expectation: string): RpcError {
  return new RpcError('INVALID_CONFIG', `"${option}" must be ${expectation}.`);
}

export function check(valid: unknown, option: string, expectation: string): asserts valid {
  if (!valid) throw invalidConfig(option, expectation);
}

const lettersOf = (name: string): string => name.toLowerCase().replace(/[-_]/g, '');

/** How many letters of `word` are not in `other`. Letters that were only swapped count for nothing. */
const countLacking = (word: string, other: string): number =>
  [...other].reduce((rest, letter) => rest.replace(letter, ''), word).length;

/** The nearest of `names`, if `typed` could be a slip for it: it starts alike, and at most one letter in four is wrong. */
export function meantName(typed: string, names: readonly string[]): string | undefined {
  const slip = lettersOf(typed);
  const errors = names.map(lettersOf).map((name) => {
    const wrong = Math.max(countLacking(name, slip), countLacking(slip, name));
    return name[0] === slip[0] ? wrong / Math.max(name.length, slip.length) : 1;
  });
  return names[errors.indexOf(Math.min(...errors, 1 / 4))];
}

/** What to say of an unknown name. `spell` gives a name as its reader would write it. */
export function suggest(typed: string, names: readonly string[], spell: (name: string) => string = String): string {
  const meant = meantName(typed, names);
  return meant ? `Did you mean "${spell(meant)}"?` : `The options are: ${names.map(spell).join(', ') || 'none'}.`;
}

export const unknownOption = (name: string, advice: string): RpcError =>
  new RpcError('INVALID_CONFIG', `"${name}" is not an option here. ${advice}`);

/** What an option must be: its `typeof`, a function that throws for a bad value, or `null` for anything. */
export type Rule = 'boolean' | 'string' | 'object' | 'function' | ((value: unknown, name: string) => void) | null;
export type Rules = Record<string, Rule>;

/** Throws for a key that has no rule, or a value that breaks its rule. Each option may be absent. */
export function checkOptions(options: unknown, rules: Rules, path = '', advise = suggest): void {
  const known = Object.keys(rules);
  for (const [key, value] of Object.entries(options ?? {})) {
    if (value !== undefined && !known.includes(key)) throw unknownOption(path + key, advise(key, known));
    const rule = value != null && rules[key];
    if (isString(rule)) check(typeof value === rule, path + key, `of type ${rule}`);
    else if (rule) rule(value, path + key);
  }
}

/** The rule for a value that must pass `test`. */
export const must =
  <Value>(test: (value: Value) => unknown, expectation: string) =>
  (value: unknown, name: string): void =>
    check(test(value as Value), name, expectation);

export const DURATION = /* @__PURE__ */ must(
  (time) => typeof time === 'number' && time >= 0,
  'milliseconds, or 0 for none',
);

export const isNames = (list: unknown): list is string[] => Array.isArray(list) && list.every(isString);

/** The rule for an object that has options of its own, or a boolean in its place. */
export const flagOr =
  (rules: Rules) =>
  (value: unknown, name: string): void => {
    check(value === !!value || isRecord(value), name, 'a boolean or an object');
    checkOptions(value, rules, `${name}.`);
  };
