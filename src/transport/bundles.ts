import { isObject } from '../base/values';
import { mayHaveLongId } from '../jsonrpc/exact-ids';

/** Separates messages that travel together. JSON text cannot contain it. */
const SEPARATOR = '\x1e';
const SEPARATORS = /* @__PURE__ */ new RegExp(SEPARATOR, 'g');

export const bundle = (texts: string[]): string => texts.join(SEPARATOR);

function countParts(bundle: string): number {
  let count = 1;
  for (let at = -1; (at = bundle.indexOf(SEPARATOR, at + 1)) >= 0;) count++;
  return count;
}

/** The messages in a bundle: parsed together where that is safe, which takes half the time, and else as texts. */
export function unbundle(bundle: string, maxLength: number): unknown[] {
  const count = countParts(bundle);
  if (count === 1) return [bundle];
  try {
    const messages: unknown[] =
      bundle.length > maxLength || mayHaveLongId(bundle) ? [] : JSON.parse(`[${bundle.replace(SEPARATORS, ',')}]`);
    // Two malformed texts can make one value, which swallows those between them.
    if (messages.length === count && messages.every(isObject)) return messages;
  } catch {
    // The peer answers for the one that is malformed, and serves the rest.
  }
  return bundle.split(SEPARATOR);
}
