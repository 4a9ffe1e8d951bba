import { isObject } from '../base/kinds';
import { mayHaveLongId } from '../jsonrpc/exact-ids';

/** Parts messages that travel together. JSON text cannot contain it. */
const SEPARATOR = '\x1e';

export const bundle = (texts: string[]): string => texts.join(SEPARATOR);

/** The messages in a bundle: parsed together where that is safe, which takes half the time, and else as texts. */
export function unbundle(bundle: string, maxLength: number): unknown[] {
  const texts = bundle.split(SEPARATOR);
  if (texts.length === 1 || bundle.length > maxLength || mayHaveLongId(bundle)) return texts;
  try {
    const messages: unknown[] = JSON.parse(`[${texts}]`);
    // Two malformed texts can make one value, which swallows those between them.
    if (messages.length === texts.length && messages.every(isObject)) return messages;
  } catch {
    // The peer answers for the one that is malformed, and serves the rest.
  }
  return texts;
}
