/* What a guest and its host tell each other about a frame that is drawn over the site. Lengths are the guest's pixels. */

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
export interface Screen {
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
