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
