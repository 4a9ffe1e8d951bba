import { escapePrefix } from '../../../dom/css';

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
  const root = host.shadowRoot as ShadowRoot;
  const text = css.replace(/--xdm-/g, () => `--${escapePrefix(prefix)}-`);
  // A constructed sheet passes any CSP. Safari has them from 16.4.
  if (!root.adoptedStyleSheets) return root.append(make('style', '', text));
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(text);
  root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
}
