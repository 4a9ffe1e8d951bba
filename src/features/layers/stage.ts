import type { Room } from '../size/room';
import type { Layer } from './find';

/** A place to draw layers other than the frame's own room. features/overlap/ makes one. */
export interface Stage {
  /** Whether layers may be drawn there now. */
  isOn(): boolean;
  /** Whether the frame covers the screen, or is about to. */
  isCovering(): boolean;
  /** Where the visitor's screen is, while layers are drawn there. */
  screen(): { top: number; bottom: number; canScroll: boolean } | undefined;
  /** Asks for what the layers need. Returns whether the frame may keep the content's height. */
  update(needs: Needs, contentHeight?: number): boolean;
  /** It cannot show them, so the frame must grow. */
  giveUp(): void;
}

export interface Needs extends Room {
  /** The layers that will go again. */
  transient: Layer[];
  /** The colour behind a modal dialog, if that is to have the whole screen. */
  backdrop?: string | undefined;
  isPointerDown?: boolean;
}
