import { RpcError } from '../base/errors';

/** Some channels count bytes of UTF-8, and hang up on a message that has too many. This fails the one call instead. */
export function checkBytes(
  text: string,
  cap: number,
  channel: string,
  asSent: (text: string) => string = String,
): void {
  // No character takes more than three, escaped or not, so most texts need no counting.
  if (text.length * 3 > cap && new Blob([asSent(text)]).size > cap)
    throw new RpcError('LIMIT_EXCEEDED', `A message exceeds the ${cap} bytes that ${channel} takes.`);
}
