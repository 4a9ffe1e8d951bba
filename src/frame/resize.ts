import { check } from '../base/checks';
import { RpcError } from '../base/errors';
import { isObject, isString, type Fields } from '../base/values';
import { noop } from '../base/promises';
import { overrideStyle } from '../dom/override';
import { INVALID_PARAMS } from '../jsonrpc/codes';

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
