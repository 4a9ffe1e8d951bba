import { RpcError } from './errors';

export function invalidConfig(option: string, expectation: string): RpcError {
  return new RpcError('INVALID_CONFIG', `"${option}" must be ${expectation}.`);
}

export function check(valid: unknown, option: string, expectation: string): asserts valid {
  if (!valid) throw invalidConfig(option, expectation);
}

/** Checks the `typeof` of options that may be absent. `path` starts their names in the message. */
export function checkOptional(options: object, type: string, names: string[], path = ''): void {
  for (const name of names) {
    const value = (options as Record<string, unknown>)[name];
    check(value == null || typeof value === type, path + name, `of type ${type}`);
  }
}

export function checkDuration(milliseconds: unknown, option: string): void {
  check(typeof milliseconds === 'number' && milliseconds >= 0, option, 'milliseconds, or 0 for none');
}

/* Names that nobody knows. Ignoring one would switch off what its author believes is on, such as a sandbox. */

/** The letters to add, drop, change or swap, to make one name of the other. */
function distance(first: string, second: string): number {
  const rows: number[][] = [];
  const at = (row: number, column: number): number => rows[row]?.[column] ?? Infinity;
  for (let row = 0; row <= first.length; row++) {
    const costs: number[] = (rows[row] = []);
    for (let column = 0; column <= second.length; column++) {
      const isSwap = first[row - 1] === second[column - 2] && first[row - 2] === second[column - 1];
      const step = at(row - 1, column - 1) + Number(first[row - 1] !== second[column - 1]);
      const edit = 1 + Math.min(at(row - 1, column), at(row, column - 1), isSwap ? at(row - 2, column - 2) : Infinity);
      costs.push(row || column ? Math.min(step, edit) : 0);
    }
  }
  return at(first.length, second.length);
}

const lettersOf = (name: string): string => name.toLowerCase().replace(/[-_]/g, '');

/** The nearest of `names`, if `typed` could be a slip for it: at most one letter in four is wrong. */
export function meantName(typed: string, names: readonly string[]): string | undefined {
  const costs = names.map((name) => distance(lettersOf(typed), lettersOf(name)));
  const least = Math.min(...costs);
  return names.find((name, index) => costs[index] === least && least * 4 <= Math.max(name.length, typed.length));
}

/** What to say of an unknown name. `spell` gives a name as its reader would write it. */
export function suggest(typed: string, names: readonly string[], spell = (name: string): string => name): string {
  const meant = meantName(typed, names);
  return meant ? `Did you mean "${spell(meant)}"?` : `The options are: ${names.map(spell).join(', ') || 'none'}.`;
}

export const unknownOption = (name: string, advice: string): RpcError =>
  new RpcError('INVALID_CONFIG', `"${name}" is not an option here. ${advice}`);

/** Throws for a key that is not `known`. `path` starts its name in the message. */
export function checkKeys(
  options: object,
  known: readonly string[],
  path = '',
  advise = (key: string): string => suggest(key, known),
): void {
  for (const [key, value] of Object.entries(options))
    if (value !== undefined && !known.includes(key)) throw unknownOption(path + key, advise(key));
}
