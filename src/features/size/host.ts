import { check } from '../../base/checks';
import { RpcError } from '../../base/errors';
import { noop } from '../../base/promises';
import { listen, stopAll } from '../../base/signals';
import { timeoutWithGrace } from '../../base/timers';
import { isObject, isString, type Fields } from '../../base/values';
import { offer, type Part } from '../../connection/feature';
import { INVALID_PARAMS } from '../../core/protocol';
import { overrideStyle } from '../../dom/override';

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

/** How far the guest may resize its frame. */
export interface ResizeOptions {
  /** Default 0. */
  minHeight?: number;
  /** Default 50,000, which stops a runaway guest. A taller guest scrolls. */
  maxHeight?: number;
  /** Lets the guest set the width too. Default false. */
  width?: boolean;
}

/** The frame's inner size, in CSS pixels. */
export interface Size {
  height?: number;
  width?: number;
}

const LARGEST = 50_000;

/** Reads a length from the guest. Old code sends "420" and "420px" as well as 420. */
export function readPixels(value: unknown, name: string): number {
  const pixels = isString(value) && /^\s*[\d.]+(px)?\s*$/.test(value) ? parseFloat(value) : value;
  if (typeof pixels === 'number' && pixels >= 0 && pixels < Infinity) return pixels;
  throw new RpcError(INVALID_PARAMS, `"${name}" must be a number of pixels, 0 or more.`);
}

const SIDES = { height: ['top', 'bottom'], width: ['left', 'right'] };

/** The borders and padding that an element's `height` or `width` includes. */
export function trimOf(element: Element, axis: keyof Size): number {
  const style = getComputedStyle(element);
  if (style.boxSizing !== 'border-box') return 0;
  return SIDES[axis]
    .flatMap((side) => [`border-${side}-width`, `padding-${side}`])
    .reduce((sum, property) => sum + parseFloat(style.getPropertyValue(property)), 0);
}

function setInnerLength(iframe: HTMLIFrameElement, axis: keyof Size, pixels: number): void {
  const { style } = iframe;
  // Site themes size every iframe, often with !important. Bounds that the vendor set inline stay.
  style.setProperty(axis, `${pixels + trimOf(iframe, axis)}px`, 'important');
  if (!style.minHeight) style.setProperty('min-height', '0', 'important');
  if (!style.maxHeight) style.setProperty('max-height', 'none', 'important');
}

/** Validates, clamps and applies a request. Gives the size applied. */
export type Resizer = (iframe: HTMLIFrameElement, request: unknown) => Size;

export function createResizer(options: ResizeOptions): Resizer {
  const { minHeight = 0, maxHeight = Math.max(LARGEST, minHeight), width: allowsWidth } = options;
  check(typeof minHeight === 'number' && minHeight >= 0, 'resize.minHeight', 'a number of pixels');
  check(
    typeof maxHeight === 'number' && maxHeight >= minHeight,
    'resize.maxHeight',
    'a number of pixels, at least minHeight',
  );

  let stopPadding = noop;

  return (iframe, request) => {
    const { height, width, tentative }: Fields = isObject(request) ? request : { height: request };
    const size: Size = {};
    if (height !== undefined || width === undefined)
      size.height = Math.min(Math.max(Math.ceil(readPixels(height, 'height')), minHeight), maxHeight);
    if (width !== undefined && allowsWidth) size.width = Math.min(Math.ceil(readPixels(width, 'width')), LARGEST);
    // A guest that tries a lower height, to see what follows it, must not move the page.
    const padding = tentative ? iframe.clientHeight - (size.height ?? 0) : 0;
    stopPadding();
    if (padding > 0) stopPadding = overrideStyle(iframe, { paddingBottom: `${padding}px` });
    for (const [axis, pixels] of Object.entries(size)) setInnerLength(iframe, axis as keyof Size, pixels);
    return size;
  };
}

// A script that strips styles as soon as they appear would answer each repair with another.
const MOST_REPAIRS_A_SECOND = 5;

/**
 * Calls `repair` when the page rewrites a sized frame's whole `style`, as morphing does. A script that sets only the
 * height does so on purpose, and is left alone. Returns a stopper.
 */
export function keepSize(iframe: HTMLIFrameElement, repair: () => void): () => void {
  let repairs: number[] = [];
  const observer = new MutationObserver(() => {
    const isIntact = ['height', 'min-height', 'max-height'].some((name) => iframe.style.getPropertyPriority(name));
    const now = performance.now();
    repairs = repairs.filter((time) => now - time < 1000);
    if (isIntact || repairs.length >= MOST_REPAIRS_A_SECOND) return;
    repairs.push(now);
    repair();
  });
  observer.observe(iframe, { attributeFilter: ['style'] });
  return () => observer.disconnect();
}
