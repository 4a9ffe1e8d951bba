/*
 * How a frame gets its size.
 *
 *   guest → rpc.watchFrame     At each connection, with `autoResize`. An off-screen guest gets no resize events.
 *   host  → rpc.frameResized   At each change of the frame's size, to such a guest.
 *   guest → resizeIframe       By the vendor's code, or by `autoResize` at each change of the content's height.
 *                              One that is `tentative` shows no widget, and by shrinking moves nothing.
 *   guest → rpc.autoHeight     Before each from `autoResize`. The method may be the vendor's, so its argument cannot say.
 *   guest → height             A window message from a static page, before its script. widgets/front/early-frame.ts hears it.
 */
import { check, flagOr, must, type Rules } from '../../base/checks';
import { RpcError } from '../../base/errors';
import { isString, type Fields } from '../../base/values';
import type { Size } from '../../connection/types';
import { INVALID_PARAMS } from '../../core/protocol';
import { trimOf } from '../../dom/css';

export const WATCH_FRAME = 'rpc.watchFrame';
export const FRAME_RESIZED = 'rpc.frameResized';
export const RESIZE = 'resizeIframe';
export const AUTO_HEIGHT = 'rpc.autoHeight';

export interface HeightRequest {
  height: number;
  /** A better height will follow, once the frame has this one. */
  tentative?: true;
}

/** How far the guest may resize its frame. */
export interface ResizeOptions {
  /** Default 0. */
  minHeight?: number;
  /** Default 50,000, which stops a runaway guest. A taller guest scrolls. */
  maxHeight?: number;
  /** Lets the guest set the width too. Default false. */
  width?: boolean;
}

export interface ResizeConfig {
  /** Bounds for the guest's `resizeIframe`, or `false` to forbid it. */
  resize?: boolean | ResizeOptions;
}

export interface AutoResizeConfig {
  /**
   * Keeps the frame at the content's height. `{ layers: false }` gives menus and dialogs no room, and replaces nothing.
   */
  autoResize?: boolean | { layers?: boolean };
}

export function resizeRules(): Rules {
  const pixels = must((length) => typeof length === 'number' && length >= 0, 'a number of pixels');
  const checkBounds = flagOr({ minHeight: pixels, maxHeight: pixels, width: 'boolean' });
  return {
    resize(resize, name) {
      const { minHeight, maxHeight } = Object(resize);
      checkBounds(resize, name);
      check(!(maxHeight < minHeight), `${name}.maxHeight`, 'at least minHeight');
    },
  };
}

export const autoResizeRules = (): Rules => ({ autoResize: flagOr({ layers: 'boolean' }) });

/** Reads a length from the guest. Old code sends "420" and "420px" as well as 420. */
export function readPixels(value: unknown, name: string): number {
  const pixels = isString(value) && /^\s*[\d.]+(px)?\s*$/.test(value) ? parseFloat(value) : value;
  if (typeof pixels === 'number' && pixels >= 0 && pixels < Infinity) return pixels;
  throw new RpcError(INVALID_PARAMS, `"${name}" must be a number of pixels, 0 or more.`);
}

const LARGEST = 50_000;

/** Validates a request, and brings it within the host's bounds. */
export function readSize({ height, width }: Fields, options: ResizeOptions): Size {
  const { minHeight = 0, maxHeight = Math.max(LARGEST, minHeight) } = options;
  const size: Size = {};
  if (height !== undefined || width === undefined)
    size.height = Math.min(Math.max(Math.ceil(readPixels(height, 'height')), minHeight), maxHeight);
  if (width !== undefined && options.width) size.width = Math.min(Math.ceil(readPixels(width, 'width')), LARGEST);
  return size;
}

export function setInnerSize(iframe: HTMLIFrameElement, size: Size): void {
  const { style } = iframe;
  for (const [axis, pixels] of Object.entries(size)) {
    // Site themes size every iframe, often with !important. Bounds that the vendor set inline stay.
    style.setProperty(axis, `${pixels + trimOf(iframe, axis as keyof Size)}px`, 'important');
    if (!style.minHeight) style.setProperty('min-height', '0', 'important');
    if (!style.maxHeight) style.setProperty('max-height', 'none', 'important');
  }
}
