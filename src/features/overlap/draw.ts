/* The two shapes of a frame that is over the site, and the elements around it. All are styled against the site's CSS. */
import { hasColor } from '../../dom/css';
import type { Outline, OverlapRequest, ScreenPlace } from './protocol';
import { pathOf } from './visible-part';

export type Styles = Record<string, string | number>;

// What decides where a box is in its parent, and what it paints beneath its content.
const PLACE_AND_LOOK =
  /^(position|top|right|bottom|left|z-index|float|clear|order|flex-[gsb].*|(align|justify)-self|grid-(row|column)-.*|vertical-align|box-s.*|(margin|padding|border)-(top|right|bottom|left).*|background-color|width|transform.*|scale|translate|zoom)$/;

/** Sets styles as important ones. Numbers are pixels. */
export function setStyles({ style }: HTMLElement, styles: Styles): void {
  for (const [name, value] of Object.entries(styles)) {
    const text = typeof value === 'number' ? `${value}px` : value;
    if (style.getPropertyValue(name) !== text || !style.getPropertyPriority(name))
      style.setProperty(name, text, 'important');
  }
}

export function createBox(styles: Styles): HTMLElement {
  const box = document.createElement('div');
  setStyles(box, { all: 'unset', display: 'block', ...styles });
  return box;
}

/** Keeps the frame's room in the page. */
export function createPlaceholder(iframe: HTMLIFrameElement): HTMLElement {
  const computed = getComputedStyle(iframe);
  const names = Array.from(computed).filter((name) => PLACE_AND_LOOK.test(name));
  return createBox({
    ...Object.fromEntries(names.map((name) => [name, computed.getPropertyValue(name)])),
    display: computed.display === 'inline' ? 'inline-block' : computed.display,
    height: computed.height,
    'min-height': 0,
    'pointer-events': 'auto',
  });
}

/** Returns a function that sets styles as `setStyles` does, and one that gives the element its own back. */
export function borrowStyles(element: HTMLElement): [set: (styles: Styles) => void, restore: () => void] {
  const { style } = element;
  const own = new Map<string, [value: string, priority: string]>();
  // The parts of a shorthand that has `var()` read as empty.
  const shorthands = style.cssText.match(/[\w-]+:[^;]*var\([^;]*;/g)?.join('');
  return [
    (styles) => {
      for (const name in styles)
        if (!own.has(name)) own.set(name, [style.getPropertyValue(name), style.getPropertyPriority(name)]);
      setStyles(element, styles);
    },
    () => {
      own.forEach(([value, priority], name) => style.setProperty(name, value, priority));
      if (shorthands) style.cssText += shorthands;
    },
  ];
}

/**
 * Shows an element above everything, and out of every clip. Returns false if a site's `::backdrop` would dim the page.
 */
export function raise(element: HTMLElement): boolean {
  element.popover = 'manual';
  element.showPopover();
  const isClear = (): boolean => {
    const {
      opacity,
      backgroundColor,
      backgroundImage,
      backdropFilter = 'none',
    } = getComputedStyle(element, '::backdrop');
    return opacity === '0' || (!hasColor(backgroundColor) && backgroundImage === backdropFilter);
  };
  if (!isClear()) element.animate([{ opacity: 0 }, { opacity: 0 }], { fill: 'both', pseudoElement: '::backdrop' });
  return isClear();
}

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
