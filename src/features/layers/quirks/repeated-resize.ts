import { createTimer } from '../../../base/signals';
import type { OpenLayer } from '../open-layers';

// Milliseconds that a dialog may take to open on a busy device, and between the resizes that it hears meanwhile.
const SLOWEST_DIALOG = 4000;
const REPEAT_INTERVAL = 500;

const mayBeOpening = ({ layer, leftAt, openedAt }: OpenLayer): boolean =>
  !layer.isAnchored && !layer.isNotice && !leftAt && performance.now() - openedAt < SLOWEST_DIALOG;

/**
 * PhotoSwipe lays itself out by script, and listens for a resize only once it has finished opening. Nothing tells us
 * when that is, so the event is repeated while a dialog is new and the visitor has not pressed it. Returns what to call
 * at each resize.
 */
export function createResizeRepeater(
  known: () => OpenLayer[],
  isMenu: (open: OpenLayer) => boolean,
  signal: AbortSignal,
): (open: OpenLayer[]) => void {
  const repeatIn = createTimer(() => {
    if (!known().some(isMenu)) dispatchEvent(new Event('resize'));
    repeatResize(known());
  }, signal);

  function repeatResize(open: OpenLayer[]): void {
    if (open.some(mayBeOpening)) repeatIn(REPEAT_INTERVAL);
  }

  return repeatResize;
}
