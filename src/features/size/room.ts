import type { Layer } from '../layers/find';

/** What the open layers need of the frame. */
export interface Room {
  /** The least height of the frame. 0 if no layer asks for any. */
  height: number;
  /** The lowest edge of the layers that scroll with the page. */
  reach: number;
  /** The colour behind a modal dialog, if that is to have the whole screen. */
  backdrop?: string | undefined;
  /** The visitor is pressing something, so the frame must stay as it is. */
  isPointerDown: boolean;
  /** A layer needs the frame to change by a pixel, to see what follows. */
  needsProbe: boolean;
  /** Some layer is coming in or going out. `document.getAnimations` misses one that is in a shadow root. */
  isMoving: boolean;
  /** Time alone will change this answer. */
  isUndecided: boolean;
  /** The elements that hold layers, which are no part of the content's own layout. */
  boxes: Element[];
  /** The layers that will go again. They do not count as content. */
  transient: Layer[];
}

export const NO_ROOM: Room = {
  height: 0,
  reach: 0,
  isPointerDown: false,
  needsProbe: false,
  isMoving: false,
  isUndecided: false,
  boxes: [],
  transient: [],
};
