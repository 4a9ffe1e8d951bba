/* How tall a frame must be for one layer, judged from numbers alone. All are in pixels. */

/** The layer at one moment. */
export interface LayerPosition {
  viewport: number;
  top: number;
  bottom: number;
}

/** A part of the layer that hides some of its content. */
export interface Overflow {
  hidden: number;
  /** What it gains for each pixel of the viewport. Unknown until the viewport has changed. */
  slope: number | undefined;
}

export interface LayerMeasurement {
  now: LayerPosition;
  /** As it opened. */
  first: LayerPosition;
  overflows: Overflow[];
  /** To leave around it. */
  margin: number;
  /** The height of an ordinary page's viewport. */
  screen: number;
  /** It can be moved to wherever it fits. */
  isNotice?: boolean;
  /** It fits a photo into whatever viewport it finds, so nothing is ever cut. */
  isLightbox?: boolean;
}

// A smaller slope does not come from `vh`. It comes from a script that sized the box for an earlier viewport.
const LEAST_SLOPE = 0.1;
// The share of the screen that a lightbox gets. The rest is for the site's header.
const LIGHTBOX_SHARE = 0.8;

/** A sheet that waits below the viewport moves down with it, so no room would bring it in. */
export function isBelowViewport({ now, first }: Pick<LayerMeasurement, 'now' | 'first'>): boolean {
  const growth = now.viewport - first.viewport;
  return growth > 1 && now.top >= now.viewport - 1 && now.top - first.top >= growth - 1;
}

function roomToBeWhole({ now, first, margin, screen, isNotice, isLightbox }: LayerMeasurement): number {
  const height = now.bottom - now.top;
  if (isNotice) return height > now.viewport ? height + 2 * margin : 0;
  if (isLightbox) return now.viewport < screen * LIGHTBOX_SHARE ? screen * LIGHTBOX_SHARE : 0;
  const [cutAbove, cutBelow] = [now.top < -0.5, now.bottom > now.viewport + 0.5];
  if (cutAbove && cutBelow) return height + 2 * margin;
  // Its library flipped it upward for lack of room. With this much, it fits below its anchor wherever that is.
  if (cutAbove) return first.viewport + height + margin;
  return cutBelow ? now.bottom + margin : 0;
}

function gainFor({ hidden, slope = 0 }: Overflow): number {
  if (slope <= 0) return 0;
  return slope < LEAST_SLOPE ? hidden : hidden / Math.min(slope, 1);
}

/** On an ordinary page a long list scrolls too, so this stops at the screen's height. */
function roomToUnfold({ now, first, overflows, margin, screen }: LayerMeasurement): number {
  // A box at its `min-height` gains nothing from one more pixel, but its margins show what holds it.
  const isWedged = now.top < margin && now.bottom > now.viewport - margin;
  const gain = Math.max(
    0,
    ...overflows.map((part) => gainFor(part) || (isWedged && part.slope === 0 ? part.hidden : 0)),
  );
  const most = Math.max(0, first.top) + screen;
  return gain && now.viewport < most ? Math.min(now.viewport + gain + margin, most) : 0;
}

/** The height to ask for, or 0 if the layer has all that it can use. */
export const roomFor = (measurement: LayerMeasurement): number =>
  Math.ceil(Math.max(roomToBeWhole(measurement), roomToUnfold(measurement)));

/** Only a resize tells a list that the viewport squeezes from one with a height of its own. */
export const needsProbe = ({ now, first, overflows, screen }: LayerMeasurement): boolean =>
  now.viewport < Math.max(0, first.top) + screen && overflows.some(({ slope }) => slope === undefined);
