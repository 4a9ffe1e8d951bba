/* Another implementation may number its requests past 2^53, where JSON.parse rounds. It must get its own digits back. */
import { isObject, isString, type Fields } from '../base/values';
import type { Reply } from './protocol';

const LONG_ID = /"id"\s*:\s*-?[\d.]{16}/;
const NUMERIC_IDS = /("id"\s*:\s*)(-?\d[\d.e+-]*)/gi;

export const mayHaveLongId = (text: string): boolean => LONG_ID.test(text);

/** Whether parsing may have changed the id of a request. */
export function isRounded(message: unknown): boolean {
  return (
    isObject(message) && typeof message.id === 'number' && !Number.isSafeInteger(message.id) && isString(message.method)
  );
}

/** The id of each message in `text`, one or a batch, as it was written. */
export function writtenIds(text: string): unknown[] {
  return [JSON.parse(text.replace(NUMERIC_IDS, '$1"$2"'))].flat().map((message: Fields | null) => message?.id);
}

/** The id is the first thing that varies in a response of ours. */
export const withWrittenId =
  (id: unknown, reply: Reply): Reply =>
  (text) =>
    reply(text.replace(/"id":[^,]*/, `"id":${id}`));
