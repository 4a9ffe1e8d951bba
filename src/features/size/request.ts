import type { Measurement } from './content/measure';
import { createDamper } from './damper';
import type { HeightRequest } from './protocol';
import type { Room } from './room';

// Milliseconds that the first height may be waited for. The host keeps the site's placeholder meanwhile.
const START_UP = 2000;
// An app that has yet to render measures its body's margins at most.
const EMPTY_PAGE = 16;

/**
 * Asks the host for a height, if it has changed. Returns true while it holds one back. `cause` changes with each input.
 */
export type Requester = (content: Measurement, room: Room, cause: string, isAnimated: boolean) => boolean;

export function createRequester(report: (request: HeightRequest) => void): Requester {
  const startUpEnds = performance.now() + START_UP;
  let reported: number | undefined;

  const damper = createDamper();
  let lastCause = '';

  return (content, room, cause, isAnimated) => {
    if (cause !== lastCause) damper.reset();
    lastCause = cause;
    const wanted = damper.limit(Math.max(content.height, room.height), performance.now(), isAnimated);
    const isProbe = wanted === innerHeight && (content.needsProbe || room.needsProbe);
    const height = isProbe ? Math.max(0, wanted - 1) : wanted;
    const isStarting = reported === undefined && performance.now() < startUpEnds;

    if (isStarting && content.needed <= EMPTY_PAGE && !room.height) return true;
    if (isStarting && content.hasPossibleFollowers && height !== innerHeight) {
      report({ height, tentative: true });
      return true;
    }
    if (height !== reported) report(isProbe ? { height, tentative: true } : { height });
    reported = height;
    return damper.isUndecided();
  };
}
