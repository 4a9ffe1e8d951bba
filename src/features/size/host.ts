/* The one owner of a frame's height. */
import { createEmitter } from '../../base/emitter';
import { later, noop } from '../../base/promises';
import { listen, onAbort, restartable, until } from '../../base/signals';
import { timeoutWithGrace } from '../../base/timers';
import { USES_OVERLAYS } from '../../base/uses';
import { isObject, type Fields } from '../../base/values';
import { forbidden, type Additions, type Host } from '../../connection/feature';
import { PING } from '../../connection/guest';
import type { Size } from '../../connection/types';
import { overrideStyles, watchSize } from '../../dom/layout';
import {
  AUTO_HEIGHT,
  FRAME_RESIZED,
  readSize,
  RESIZE,
  setInnerSize,
  WATCH_FRAME,
  type HeightRequest,
  type ResizeConfig,
} from './protocol';

// The height of a frame with no style.
const DEFAULT_HEIGHT = 150;
// Milliseconds from a page's load event. A guest that reloads is back well within it, so its frame holds still.
const TIME_TO_RECONNECT = 3000;
// Milliseconds. A guest that sizes itself by hand does so as it connects.
const TIME_TO_SIZE_BY_HAND = 100;
// Milliseconds after which a guest that gives no height, as in a hidden tab, is not waited for.
const LONGEST_WAIT = 5000;
// A script that strips styles as soon as they appear would answer each repair with another.
const MOST_REPAIRS_A_SECOND = 5;

/**
 * Sets the size again when the page rewrites a sized frame's whole `style`, as morphing does. A script that sets only the
 * height does so on purpose, and is left alone.
 */
function keepSize(iframe: HTMLIFrameElement, size: Size, signal: AbortSignal): void {
  let repairs: number[] = [];
  const observer = new MutationObserver(() => {
    const isIntact = ['height', 'min-height', 'max-height'].some((name) => iframe.style.getPropertyPriority(name));
    const now = performance.now();
    repairs = repairs.filter((time) => now - time < 1000);
    if (isIntact || size.height === undefined || repairs.length >= MOST_REPAIRS_A_SECOND) return;
    repairs.push(now);
    setInnerSize(iframe, size);
  });
  until(signal, observer).observe(iframe, { attributeFilter: ['style'] });
}

export interface SizeHost extends Additions {
  /** `listener` runs just before each resize. */
  beforeResize(listener: () => void): void;
  /** `listener` runs when a guest with `autoResize` has connected. */
  onAutoResize(listener: () => void): void;
  /** Calls `done` once the guest that just connected has its first real height, or is not going to give one. */
  whenSized(done: (isSized: boolean) => void, signal: AbortSignal): void;
}

export function sizeHost({
  config: { resize },
  iframe,
  owner,
  rpc,
  events,
  call,
  notify,
  signal,
}: Host<ResizeConfig>): SizeHost {
  const own = createEmitter();
  const [padding, watching, reconnecting] = [restartable(), restartable(signal), restartable(signal)];
  const applied: Size = {};
  /** While the frame's height is from `autoResize`: the one that it had before. */
  let ownHeight: number | undefined;
  /** Whether the guest's next request is from `autoResize`. */
  let isAutomatic = false;

  function apply(request: Fields): Size {
    const size = readSize(request, Object(resize));
    own.emit('before');
    // A guest that tries a lower height, to see what follows it, must not move the page.
    const lost = request.tentative ? iframe.clientHeight - (size.height ?? 0) : 0;
    const padded = padding();
    if (lost > 0) overrideStyles(padded, [iframe, { paddingBottom: `${lost}px` }]);
    setInnerSize(iframe, size);
    Object.assign(applied, size);
    events.emit('resize', { ...size });
    return size;
  }

  function resizeIframe(request: unknown): Size {
    const before =
      isAutomatic && isObject(request) ? (ownHeight ?? (iframe.clientHeight || DEFAULT_HEIGHT)) : undefined;
    isAutomatic = false;
    const size = apply(isObject(request) ? request : { height: request });
    if (size.height !== undefined) ownHeight = before;
    if (before !== undefined || !iframe.clientWidth) return size;
    // A theme may hold the frame to its container's width, and a dialog to the screen.
    if (size.width) size.width = Math.min(size.width, iframe.clientWidth);
    if (USES_OVERLAYS && size.height && owner.overlay) size.height = Math.min(size.height, iframe.clientHeight);
    return size;
  }

  /** If the frame has gone on to a page with no guest, the height that `autoResize` gave is taken back. */
  function giveRoomBack(): void {
    if (rpc.state === 'connecting' && !owner.overlay && ownHeight && (applied.height ?? 0) > ownHeight)
      apply({ height: ownHeight });
  }

  function watchFrame(): void {
    watchSize([iframe], () => notify(FRAME_RESIZED), watching());
    own.emit('auto');
  }

  function whenSized(done: (isSized: boolean) => void, wanted: AbortSignal): void {
    const restart = restartable(wanted);
    const waiting = restart();
    let sizesItself = false;

    function finish(isSized?: unknown): void {
      if (waiting.aborted) return;
      restart();
      done(isSized === true);
    }

    const waitByHand = (): unknown => sizesItself || onAbort(waiting, timeoutWithGrace(TIME_TO_SIZE_BY_HAND, finish));
    onAbort(waiting, timeoutWithGrace(LONGEST_WAIT, finish));
    onAbort(
      waiting,
      own.on('auto', () => (sizesItself = true)),
    );
    // The request has yet to be served.
    onAbort(
      waiting,
      own.on('sized', () => later(() => finish(true))),
    );
    // A guest may be busy for long as it connects. Any answer shows that it is idle.
    call(PING).then(waitByHand, waitByHand);
  }

  keepSize(iframe, applied, signal);
  listen(
    iframe,
    'load',
    () => onAbort(reconnecting(), ownHeight ? timeoutWithGrace(TIME_TO_RECONNECT, giveRoomBack) : noop),
    signal,
  );
  events.on('disconnect', () => {
    isAutomatic = false;
    watching();
  });
  return {
    methods: {
      [RESIZE]: resize === false ? forbidden(RESIZE, 'resize') : resizeIframe,
      [AUTO_HEIGHT]: () => void (isAutomatic = true),
      [WATCH_FRAME]: watchFrame,
    },
    // The vendor may serve it.
    observers: { [RESIZE]: (request?: HeightRequest) => request?.tentative || own.emit('sized') },
    beforeResize: (listener) => void own.on('before', listener),
    onAutoResize: (listener) => void own.on('auto', listener),
    whenSized,
  };
}
