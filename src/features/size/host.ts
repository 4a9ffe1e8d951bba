import { isObject } from '../../base/values';
import { listen, stopAll } from '../../base/signals';
import { noop } from '../../base/promises';
import { timeoutWithGrace } from '../../base/timers';
import { keepSize } from '../../frame/keep-size';
import { createResizer, type Size } from '../../frame/resize';
import type { Part } from '../../connection/feature';
import { offer } from '../../parts/host/offer';

// Events between parts.
export const BEFORE_RESIZE = 'beforeResize';
/** The guest has asked to hear of its frame's size, as `autoResize` does. */
export const FRAME_WATCHED = 'frameWatched';

/**
 * A guest's notice that its next `resizeIframe` comes from `autoResize`. The method may be the vendor's, so its
 * argument cannot say.
 */
export const AUTO_HEIGHT = 'rpc.autoHeight';

// The height of a frame with no style.
const DEFAULT_HEIGHT = 150;
// Milliseconds from a page's load event. A guest that reloads is back well within it, so its frame holds still.
const TIME_TO_RECONNECT = 3000;

export const resizeIframe: Part = ({ config: { resize }, role }) => {
  const iframe = role?.iframe;
  if (!iframe) return;
  const applySize = createResizer(isObject(resize) ? resize : {});

  return (session) => {
    const { events, lifecycle, registry } = session;
    const applied: Size = {};
    /** While the frame's height is from `autoResize`: the one that it had before. */
    let ownHeight: number | undefined;
    /** Whether the guest's next request is from `autoResize`. */
    let isAutomatic = false;
    let cancelGivingBack = noop;

    const apply = (request: unknown): Size => {
      events.emit(BEFORE_RESIZE);
      const size = applySize(iframe, request);
      Object.assign(applied, size);
      events.emit('resize', { ...size });
      return size;
    };

    /** The frame has navigated to a page with no guest, so the height that `autoResize` gave is taken back. */
    function giveRoomBack(): void {
      if (lifecycle.state === 'connecting' && ownHeight && (applied.height ?? 0) > ownHeight) apply(ownHeight);
    }

    events.on('disconnect', () => (isAutomatic = false));
    registry.defaults.set(AUTO_HEIGHT, () => void (isAutomatic = true));
    offer(session, 'resizeIframe', 'resize', resize !== false, (request: unknown) => {
      const before =
        isAutomatic && isObject(request) ? (ownHeight ?? (iframe.clientHeight || DEFAULT_HEIGHT)) : undefined;
      isAutomatic = false;
      const size = apply(request);
      if (size.height !== undefined) ownHeight = before;
      return size;
    });
    const stops = [
      keepSize(iframe, () => applied.height !== undefined && applySize(iframe, applied)),
      listen(iframe, 'load', () => {
        cancelGivingBack();
        if (ownHeight) cancelGivingBack = timeoutWithGrace(TIME_TO_RECONNECT, giveRoomBack);
      }),
      () => cancelGivingBack(),
    ];
    return () => stopAll(stops);
  };
};
