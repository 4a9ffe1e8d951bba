/* Where auto-size meets what floats above the content. features/layers/ is the other half. */
import type { Input } from './input';
import type { Triggers } from './triggers';

/** What the open layers need of the frame. */
export interface Room {
  /** The least height of the frame. 0 if no layer asks for any. */
  height: number;
  /** The lowest edge of the layers that scroll with the page. */
  reach: number;
  /** The elements that hold layers, which are no part of the content's own layout. */
  boxes: Element[];
  /** Those of them that are in the page's flow of scrolling but will go again, and so do not count as content. */
  passing: Element[];
  /** The visitor is pressing something that a resize would move, so the frame must stay as it is. */
  holdsStill?: boolean;
  /** A layer needs the frame to change by a pixel, to see what follows. */
  needsProbe?: boolean;
  /** Some layer is coming in or going out. `document.getAnimations` misses one that is in a shadow root. */
  isMoving?: boolean;
  /** Time alone will change this answer. */
  isUndecided?: boolean;
  /** The frame covers the screen, so the content cannot be measured. */
  isCovering?: boolean;
  /** Whether the layers get their room some other way, so that the frame may keep the content's height. */
  isFoundElsewhere?(contentHeight: number): boolean;
}

export const NO_ROOM: Room = { height: 0, reach: 0, boxes: [], passing: [] };

/** What auto-size lends to whoever finds the room. */
export interface SizedPage {
  readonly triggers: Triggers;
  readonly input: Input;
  /** Aborts when the connection is lost. */
  readonly signal: AbortSignal;
  /** False while the frame is known to be as tall as its host allows. */
  canGrow(): boolean;
  /** Measures again soon. */
  onChange(): void;
  /** Keeps the boxes that follow the viewport at their heights, until the next measurement. */
  freeze(): void;
}

/** Finds the room, and calls `measure` with it. */
export type WithRoom = (measure: (room: Room) => void) => void;

/** Called at each connection. */
export type FindRoom = (page: SizedPage) => WithRoom;
