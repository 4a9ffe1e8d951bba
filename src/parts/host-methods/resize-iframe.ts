import { check } from '../../base/checks';
import { isObject } from '../../base/kinds';
import { listen, stopAll } from '../../base/listen';
import { noop } from '../../base/promises';
import { patientTimeout } from '../../base/timers';
import { keepSize } from '../../frame/keep-size';
import { createResizer, type Size } from '../../frame/resize';
import type { Part } from '../../rpc/plan';
import { offer } from './offer';

/** An event for other parts. */
export const BEFORE_RESIZE = 'beforeResize';

// That of a frame with no style.
const DEFAULT_HEIGHT = 150;
// Milliseconds from a page's load event. A guest that reloads is back well within it, so its frame holds still.
const TIME_TO_RECONNECT = 3000;

export const resizeIframe: Part = ({ config: { resize }, role }) => {
  const iframe = role?.iframe;
  if (!iframe) return;
  check(!resize || resize === true || isObject(resize), 'resize', 'false or an object');
  const applySize = createResizer(isObject(resize) ? resize : {});

  return (session) => {
    const { events, lifecycle } = session;
    const applied: Size = {};
    let ownHeight: number | undefined;
    let cancelGivingBack = noop;

    const apply = (request: unknown): Size => {
      events.emit(BEFORE_RESIZE);
      const size = applySize(iframe, request);
      Object.assign(applied, size);
      events.emit('resize', { ...size });
      return size;
    };

    /** The frame has gone on to a page that will not say its height. The last guest's must not outlive it. */
    function giveRoomBack(): void {
      if (lifecycle.state === 'connecting' && ownHeight && (applied.height ?? 0) > ownHeight) apply(ownHeight);
    }

    offer(session, 'resizeIframe', 'resize', resize !== false, (request: unknown) => {
      ownHeight ??= iframe.clientHeight || DEFAULT_HEIGHT;
      return apply(request);
    });
    const stops = [
      keepSize(iframe, () => applied.height !== undefined && applySize(iframe, applied)),
      listen(iframe, 'load', () => {
        cancelGivingBack();
        if (ownHeight) cancelGivingBack = patientTimeout(TIME_TO_RECONNECT, giveRoomBack);
      }),
      () => cancelGivingBack(),
    ];
    return () => stopAll(stops);
  };
};
