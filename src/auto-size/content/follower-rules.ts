/* Whether one length of one box follows the viewport, judged from numbers alone. */

export type Verdict = 'follows' | 'may follow' | 'independent';

/** A `height`, `min-height` or `max-height`, now and at the last look. */
export interface Evidence {
  /** In pixels, as are the next three. NaN for `auto` and `none`. */
  length: number;
  /** NaN at the first look. */
  change: number;
  viewport: number;
  /** The viewport's change. */
  growth: number;
  /** The verdict at the last look. */
  before: Verdict | undefined;
  /** It is a `min-height` or a `max-height`. */
  isBound: boolean;
  /** It is a `max-height`, and the box's content overflows. */
  holdsBack: boolean;
  isRoot: boolean;
  /** The box has been seen at two sizes of the viewport. */
  seenResized: boolean;
  /** Nothing but the viewport has changed since the last look. */
  onlyViewportChanged: boolean;
}

const isStill = ({ change }: Evidence): boolean => Math.abs(change) < 0.1;

const fillsViewport = ({ length, viewport }: Evidence): boolean => Math.abs(length - viewport) < 1;

/**
 * Content changes `height` too, so there only a change equal to the viewport's counts. It never changes a minimum or a
 * maximum.
 */
function movedWithViewport(evidence: Evidence): boolean {
  const { change, growth, isBound } = evidence;
  return isBound ? change / growth > 0.1 : Math.abs(change - growth) < 1 && !isStill(evidence);
}

/** The probe of one pixel is asked only once, so its answer counts whatever else changed meanwhile. */
const answersProbe = ({ growth, change, before }: Evidence): boolean =>
  growth === -1 && change > -2 && before === 'may follow';

/** An animated box can grow as fast as the frame that follows it, but it never fills that frame twice in a row. */
const isNoCoincidence = (evidence: Evidence): boolean =>
  evidence.before === 'follows' || evidence.onlyViewportChanged || fillsViewport(evidence) || answersProbe(evidence);

/**
 * A root that fills the viewport at the first sample almost always follows it. The first resize corrects a wrong guess.
 */
const isPresumed = (evidence: Evidence): boolean => evidence.isRoot && !evidence.before && fillsViewport(evidence);

function isProven(evidence: Evidence): boolean {
  if (evidence.growth) return movedWithViewport(evidence) && isNoCoincidence(evidence);
  return evidence.before === 'follows' && isStill(evidence);
}

/** Only a resize can tell `100vh` from a length in pixels that happens to match. */
const isSuspect = (evidence: Evidence): boolean =>
  !evidence.seenResized && (fillsViewport(evidence) || evidence.holdsBack);

export function judge(evidence: Evidence): Verdict {
  if (isProven(evidence) || isPresumed(evidence)) return 'follows';
  return isSuspect(evidence) ? 'may follow' : 'independent';
}
