/* Whether one length of one box follows the viewport, worked out from numbers alone. */

export type Classification = 'follows' | 'may follow' | 'independent';

/** A `height`, `min-height` or `max-height`, now and at the last sample. */
export interface LengthSample {
  /** In pixels, as are the next three. NaN for `auto` and `none`. */
  length: number;
  /** NaN at the first sample. */
  change: number;
  viewport: number;
  /** The viewport's change. */
  growth: number;
  /** The result at the last sample. */
  before: Classification | undefined;
  /** It is a `min-height` or a `max-height`. */
  isBound: boolean;
  /** It is a `max-height`, and the box's content overflows. */
  clipsContent: boolean;
  isRoot: boolean;
  /** The box has been seen at two sizes of the viewport. */
  seenResized: boolean;
  /** Nothing but the viewport has changed since the last sample. */
  onlyViewportChanged: boolean;
}

const isUnchanged = ({ change }: LengthSample): boolean => Math.abs(change) < 0.1;

const fillsViewport = ({ length, viewport }: LengthSample): boolean => Math.abs(length - viewport) < 1;

/**
 * Content changes `height` too, so there only a change equal to the viewport's counts. It never changes a minimum or a
 * maximum.
 */
function movedWithViewport(sample: LengthSample): boolean {
  const { change, growth, isBound } = sample;
  return isBound ? change / growth > 0.1 : Math.abs(change - growth) < 1 && !isUnchanged(sample);
}

/** The probe of one pixel is asked only once, so its answer counts whatever else changed meanwhile. */
const answersProbe = ({ growth, change, before }: LengthSample): boolean =>
  growth === -1 && change > -2 && before === 'may follow';

/** An animated box can grow as fast as the frame that follows it, but it never fills that frame twice in a row. */
const isNoCoincidence = (sample: LengthSample): boolean =>
  sample.before === 'follows' || sample.onlyViewportChanged || fillsViewport(sample) || answersProbe(sample);

/**
 * A root that fills the viewport at the first sample almost always follows it. The first resize corrects a wrong guess.
 */
const isRootAtFirstSample = (sample: LengthSample): boolean => sample.isRoot && !sample.before && fillsViewport(sample);

function isSeenToFollow(sample: LengthSample): boolean {
  if (sample.growth) return movedWithViewport(sample) && isNoCoincidence(sample);
  return sample.before === 'follows' && isUnchanged(sample);
}

/** Only a resize can tell `100vh` from a length in pixels that happens to match. */
const mayFollow = (sample: LengthSample): boolean =>
  !sample.seenResized && (fillsViewport(sample) || sample.clipsContent);

export function classify(sample: LengthSample): Classification {
  if (isSeenToFollow(sample) || isRootAtFirstSample(sample)) return 'follows';
  return mayFollow(sample) ? 'may follow' : 'independent';
}
