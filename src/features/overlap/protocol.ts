/*
 * While layers need room, the host draws the frame over the site instead of growing it. Lengths are the guest's pixels.
 *
 *   host  → rpc.canOverlap     To a guest with `autoResize`, at each connection.
 *   guest → rpc.overlap        What to draw over the site, at each change. `null` ends it.
 *   host  → rpc.overlapping    Where the screen is. `null` says that the frame is in its place, and must grow instead.
 *   host  → rpc.pressOutside   The visitor has pressed the site.
 */
import type { Rules } from '../../base/checks';

export const CAN_OVERLAP = 'rpc.canOverlap';
export const OVERLAP = 'rpc.overlap';
export const OVERLAPPING = 'rpc.overlapping';
export const PRESS_OUTSIDE = 'rpc.pressOutside';

export interface OverlapConfig {
  /** Lets a guest with `autoResize` draw its menus and dialogs over the page, which then does not move. */
  overlap?: boolean;
}

export const overlapRules = (): Rules => ({ overlap: 'boolean' });

export type Outline = [left: number, top: number, width: number, height: number, radius: number];

export interface OverlapRequest {
  /** The layers, which are all that shows beyond the widget's own box. */
  outlines: Outline[];
  /** For menus: the frame's height. */
  height?: number;
  /** For a modal dialog, which gets the whole screen: the colour of its backdrop, and the guest's colour scheme. */
  backdrop?: string;
  isDark?: boolean;
}

/** Where the visitor's screen is, from the widget's top left corner. */
export interface ScreenPlace {
  left: number;
  top: number;
  right: number;
  bottom: number;
  /** The widget's own size. */
  width: number;
  height: number;
  /** Whether scrolling the page would show more of the frame. */
  canScroll: boolean;
}
