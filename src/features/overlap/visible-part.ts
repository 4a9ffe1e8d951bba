/* What showed of the widget's box before it was lifted above the site's headers and out of its clips. */
import { withStyles } from '../../dom/layout';
import { ancestorsOf } from '../../dom/tree';
import type { Outline } from './protocol';

// Pixels between samples, before the edge is found exactly.
const STRIDE = 16;

export interface Edges {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** The part of a stretch that `shows`. An end that is off the screen counts as showing if the screen's edge does. */
function trim(
  start: number,
  end: number,
  screenSize: number,
  shows: (at: number) => boolean,
): [number, number] | undefined {
  const [first, last] = [Math.max(start, 0) + 1, Math.min(end, screenSize) - 2];

  function edge(from: number, to: number, step: number, whole: number): number | undefined {
    for (let at = from; (to - at) * step >= 0; at += step * STRIDE) {
      if (!shows(at)) continue;
      if (at === from) return whole;
      while (shows(at - step) && at !== from) at -= step;
      return at;
    }
  }

  const from = edge(first, last, 1, start);
  return from === undefined ? from : [from, edge(last, first, -1, end) ?? end];
}

/** In Firefox a shadow root ignores what covers it from outside, so each tree is asked. */
function isOnTop(element: Element, x: number, y: number): boolean {
  const root = element.getRootNode() as ShadowRoot;
  return root.elementFromPoint(x, y) === element && (!root.host || isOnTop(root.host, x, y));
}

/** In the viewport's pixels. Gives nothing if no part of the placeholder can be seen. */
export function findVisiblePart(placeholder: HTMLElement, iframe: HTMLElement): Edges | undefined {
  const { left, top, right, bottom } = placeholder.getBoundingClientRect();
  const { clientWidth, clientHeight } = viewportElement();
  const shows = (x: number, y: number): boolean => isOnTop(placeholder, x, y);
  const middle = (Math.max(left, 0) + Math.min(right, clientWidth)) / 2;
  return withStyles([[iframe, { pointerEvents: 'none' }]], () => {
    const down = trim(top, bottom, clientHeight, (y) => shows(middle, y));
    const y = down ? (Math.max(down[0], 0) + Math.min(down[1], clientHeight)) / 2 : 0;
    const across = down && trim(left, right, clientWidth, (x) => shows(x, y));
    return down && across && { left: across[0], right: across[1], top: down[0], bottom: down[1] };
  });
}

/** The element whose client size is the viewport's, without its scrollbars. */
export const viewportElement = (): Element =>
  document.compatMode === 'BackCompat' ? document.body : document.documentElement;

/** The radius of its top and of its bottom corners, which a rounded panel around it may give it. */
export function cornersOf(placeholder: HTMLElement): [top: number, bottom: number] {
  const own = placeholder.getBoundingClientRect();
  const clippers = [
    placeholder,
    ...ancestorsOf(placeholder)
      .slice(1)
      .filter((one) => getComputedStyle(one).overflowX !== 'visible'),
  ];
  const radiusAt = (side: 'top' | 'bottom'): number =>
    Math.max(
      ...clippers.map((one) => {
        const rect = one.getBoundingClientRect();
        const isFlush = Math.abs(rect[side] - own[side]) < 3 && Math.abs(rect.left - own.left) < 3;
        return (isFlush && parseFloat(getComputedStyle(one).getPropertyValue(`border-${side}-left-radius`))) || 0;
      }),
    );
  return [radiusAt('top'), radiusAt('bottom')];
}

/** A clockwise path. With a negative width and no radius it runs the other way, and cuts a hole in those around it. */
export function pathOf([left, top, width, height, radius]: Outline, bottomRadius = radius): string {
  const [up, down] = [radius, bottomRadius].map((length) => Math.max(0, Math.min(length, width / 2, height / 2))) as [
    number,
    number,
  ];
  const arc = (length: number, x: number, y: number): string =>
    `a${length} ${length} 0 0 1 ${x * length} ${y * length}`;
  const side = height - up - down;
  return `M${left + up} ${top}h${width - 2 * up}${arc(up, 1, 1)}v${side}${arc(down, -1, 1)}h${2 * down - width}${arc(down, -1, -1)}v${-side}${arc(up, 1, -1)}z`;
}
