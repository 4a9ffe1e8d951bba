import { check } from '../base/checks';
import { USES_HTML } from '../base/uses';
import { isObject, isString } from '../base/values';
import { cssName } from '../dom/css';
import { isValidCss } from '../dom/layout';

/** Properties and attributes of the iframe, such as `title`, `allow`, `sandbox` or `className`. */
export interface FrameProps {
  /** Property names in camel or kebab case; a bare number means pixels where a unit is needed. */
  style?: string | Record<string, string | number | undefined>;
  [name: string]: unknown;
}

interface TrustedTypesWindow {
  trustedTypes: { createPolicy(name: string, rules: object): { createHTML(html: string): string } };
}

// With no `allow-same-origin`, since that origin would be the site's. A link may open a tab, or replace the page.
const HTML_SANDBOX =
  'allow-scripts allow-forms allow-modals allow-downloads allow-popups allow-popups-to-escape-sandbox allow-top-navigation-by-user-activation';

let htmlPolicy: { createHTML(html: string): string } | undefined;

function applyStyle(iframe: HTMLIFrameElement, style: FrameProps['style']): void {
  if (isString(style)) iframe.style.cssText += style;
  for (const [key, value] of Object.entries(isObject(style) ? style : {})) {
    const property = cssName(key);
    if (value != null) iframe.style.setProperty(property, isValidCss(property, `${value}`) ? `${value}` : `${value}px`);
  }
}

function applyProps(iframe: HTMLIFrameElement, props: FrameProps): void {
  for (const [name, value] of Object.entries(props)) {
    check(!/^srcdoc$/i.test(name), 'props.srcdoc', 'given as "html"');
    // easyXDM overwrote `src` too, and left it in the configs that it was given.
    if (value == null || /^src$/i.test(name)) continue;
    if (name === 'style') applyStyle(iframe, props.style);
    else if (name === 'dataset') Object.assign(iframe.dataset, value);
    else if (name in iframe) check(Reflect.set(iframe, name, value), `props.${name}`, 'a writable property');
    else {
      check(/^[a-z_][\w:.-]*$/i.test(name), `props.${name}`, 'an attribute name');
      if (value !== false || name.includes('-')) iframe.setAttribute(name, `${value}`);
    }
  }
}

/** Those of the model win over ours and the vendor's. A `sandbox` in `props` is no wider than the model's. */
function restoreAttributes(iframe: HTMLIFrameElement, model: HTMLIFrameElement): void {
  for (const { name, value } of model.attributes) {
    if (name === 'style') applyStyle(iframe, model.style.cssText);
    else if (name !== 'sandbox' && iframe.getAttribute(name) !== value) iframe.setAttribute(name, value);
  }
}

function setHtml(iframe: HTMLIFrameElement, html: string): void {
  try {
    iframe.srcdoc = html;
  } catch {
    // The page enforces Trusted Types. The markup is the vendor's own.
    htmlPolicy ??= (window as unknown as TrustedTypesWindow).trustedTypes.createPolicy('xdm-sdk', {
      createHTML: (text: string) => text,
    });
    iframe.srcdoc = htmlPolicy.createHTML(html);
  }
}

/** Makes the iframe, complete but not yet attached. Styles go through the CSSOM, which any CSP allows. */
export function createFrame(
  source: { url: string } | { html: string },
  props: FrameProps,
  hidden: boolean,
  model?: HTMLIFrameElement,
): HTMLIFrameElement {
  const iframe = (model?.cloneNode() as HTMLIFrameElement | undefined) ?? document.createElement('iframe');
  iframe.title = 'Embedded widget';
  // A browser paints a frame opaque when its colour scheme differs from the guest's, which is light by default.
  applyStyle(iframe, { border: 0, colorScheme: 'light' });
  // As attributes alone, these would lose to any rule of the site.
  applyStyle(iframe, {
    width: model?.width || ((props.width as string) ?? '100%'),
    height: model?.height || (props.height as string),
  });
  if (!props.hidden) iframe.style.display = 'block';
  if (USES_HTML && 'html' in source) iframe.setAttribute('sandbox', HTML_SANDBOX);
  applyProps(iframe, props);
  if (model) restoreAttributes(iframe, model);
  // With no container it stays out of sight, unless `props` positions it, as old code does for an overlay.
  if (hidden && !iframe.style.position) iframe.style.setProperty('display', 'none', 'important');
  if ('url' in source) iframe.src = source.url;
  else if (USES_HTML) setHtml(iframe, source.html);
  return iframe;
}
