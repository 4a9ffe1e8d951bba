/** `structuredClone`. Jest's jsdom has none, and no guest either that could tell a copy from the original. */
export const clone = <T>(value: T, options?: StructuredSerializeOptions): T =>
  typeof structuredClone === 'function' ? structuredClone(value, options) : value;
