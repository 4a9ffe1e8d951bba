import { escapePrefix } from '../../../dom/css';
import { addSheet, matchesMedia } from '../../../dom/layout';

const SVG = 'http://www.w3.org/2000/svg';

export function setAttributes<T extends Element>(element: T, attributes: Record<string, unknown>): T {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  return element;
}

/** Texts go in as text, and nothing is parsed, so Trusted Types have nothing to forbid. */
export function make(tag: string, part: string, ...children: (Node | string)[]): HTMLElement {
  const element = setAttributes(document.createElement(tag), { class: part, part });
  element.append(...children);
  return element;
}

export function makeIcon(d: string): SVGSVGElement {
  const svg = document.createElementNS(SVG, 'svg');
  svg.append(setAttributes(document.createElementNS(SVG, 'path'), { d }));
  return setAttributes(svg, { viewBox: '0 0 20 20', part: 'icon', 'aria-hidden': true });
}

/** Custom properties that start with `--xdm-` get the vendor's prefix. */
export function addStyles(host: Element, prefix: string, css: string): void {
  addSheet(
    host.shadowRoot as ShadowRoot,
    css.replace(/--xdm-/g, () => `--${escapePrefix(prefix)}-`),
  );
}

/** The device counts too, since a page with no viewport tag is laid out 980 px wide on a phone. */
export const PHONE = '(max-width:600px),(max-height:480px),(max-device-width:600px),(max-device-height:480px)';

export const isPhone = (): boolean => matchesMedia(PHONE);

/** Makes a fixed element cover what the visitor sees, at the screen's own scale. With no `viewport`, undoes that. */
export function coverViewport(
  { style, currentCSSZoom = 1 }: HTMLElement,
  viewport?: VisualViewport | null | false,
): void {
  const pixels = (length: number): string => `${length / currentCSSZoom}px`;
  style.inset = viewport ? `${pixels(viewport.offsetTop)} auto auto ${pixels(viewport.offsetLeft)}` : '';
  for (const side of ['width', 'height'] as const)
    style[side] = viewport ? pixels(viewport[side] * viewport.scale) : '';
  style.scale = viewport ? `${1 / viewport.scale}` : '';
}
