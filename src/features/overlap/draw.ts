/* The two shapes of a frame that is over the site. */
import { createBox, setStyles, type Styles } from './elements';
import type { Outline, OverlapRequest, ScreenPlace } from './protocol';
import { pathOf } from './visible-part';

const SHADOW = '0 6px 20px #0003';

export interface Surface {
  readonly placeholder: HTMLElement;
  readonly underlay: HTMLElement;
  /** Whether the frame's own colour scheme is dark. */
  readonly isDark: boolean;
  setFrameStyles(styles: Styles): void;
}

/** The part of the widget's box that the visitor could see before. */
export interface VisibleBox {
  outline: Outline;
  bottomRadius: number;
}

const clipPath = (...paths: string[]): Styles => ({ 'clip-path': `path("${paths.join('')}")` });

/** Shows the widget's box and each menu. The underlay paints the menus' shadows, which the clip cuts off. */
export function drawMenus({ underlay, setFrameStyles }: Surface, own: VisibleBox, request: OverlapRequest): void {
  const [, ownTop, , ownHeight] = own.outline;
  // A menu goes under the site's header together with its widget.
  const outlines = request.outlines.map(([left, top, width, height, radius]): Outline => {
    const cut = Math.min(Math.max(0, ownTop - top), height);
    return [left, top + cut, width, height - cut, radius];
  });
  setFrameStyles(clipPath(pathOf(own.outline, own.bottomRadius), ...outlines.map((outline) => pathOf(outline))));
  setStyles(underlay, { 'background-color': 'transparent', 'clip-path': `inset(${ownTop + ownHeight}px -40px -40px)` });
  underlay.replaceChildren(
    ...outlines.map(([left, top, width, height, radius]) =>
      createBox({ position: 'absolute', left, top, width, height, 'border-radius': radius, 'box-shadow': SHADOW }),
    ),
  );
}

/** Shows the whole screen, except where the site covered the widget. There the underlay paints the backdrop. */
export function drawDialog(
  surface: Surface,
  own: VisibleBox,
  request: OverlapRequest,
  { left, top, right, bottom, width, height }: ScreenPlace,
): void {
  const { placeholder, underlay, setFrameStyles } = surface;
  const [x, y, ...size] = own.outline;
  const wholeScreen = pathOf([0, 0, right - left, bottom - top, 0]);
  const covered =
    pathOf([width - left, -top, -width, height, 0]) + pathOf([x - left, y - top, ...size], own.bottomRadius);
  setFrameStyles(clipPath(wholeScreen, covered, ...request.outlines.map((outline) => pathOf(outline))));
  underlay.replaceChildren();
  setStyles(underlay, { 'background-color': `${request.backdrop}`, 'pointer-events': 'auto', ...clipPath(covered) });
  // A browser paints a frame opaque if its guest has another scheme. Only the widget's own box should stay so.
  if (request.isDark === surface.isDark) return;
  const scheme = { 'color-scheme': request.isDark ? 'dark' : 'light' };
  setFrameStyles(scheme);
  setStyles(placeholder, { ...scheme, 'background-color': 'Canvas' });
}
