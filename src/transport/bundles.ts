import { mayHaveLongId } from '../jsonrpc/exact-ids';

/** Parts messages that travel together. JSON text cannot contain it. */
const SEPARATOR = '\x1e';
const SEPARATORS = /* @__PURE__ */ new RegExp(SEPARATOR, 'g');

export const bundle = (texts: string[]): string => texts.join(SEPARATOR);

/** The messages in a bundle: parsed together where that is safe, which takes half the time, and else as texts. */
export function unbundle(bundle: string, maxLength: number): unknown[] {
  if (!bundle.includes(SEPARATOR)) return [bundle];
  try {
    if (bundle.length <= maxLength && !mayHaveLongId(bundle)) return JSON.parse(`[${bundle.replace(SEPARATORS, ',')}]`);
  } catch {
    // The peer answers for the one that is malformed, and serves the rest.
  }
  return bundle.split(SEPARATOR);
}
