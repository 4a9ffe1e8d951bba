/* Frames that are in a container before we are: the site's own, and copies of ours in HTML that was saved. */
import { parseUrl } from '../base/url';
import { escapePrefix } from '../dom/css';
import type { FrameProps } from '../frame/create';
import { hasPage, isBlank, isOpaque, urlOf } from '../frame/source';
import { isWholePage, type Widget, type WidgetDefinition } from './widget';

/** On each frame that we make. Its value is the namespace's prefix. */
export const FRAME_MARK = 'data-xdm-frame';

/** The frames that mounts are using. */
export const inUse = /* @__PURE__ */ new WeakSet<HTMLIFrameElement>();

function pageOf(url: string | URL): string {
  const parsed = parseUrl(url, document.baseURI);
  return `${parsed?.origin}${parsed?.pathname}`;
}

const showsWidget = (iframe: HTMLIFrameElement, { remote, html }: WidgetDefinition): boolean =>
  !html && !!remote && pageOf(urlOf(iframe)) === pageOf(remote);

const tokensOf = (list: unknown): string[] => `${list ?? ''}`.toLowerCase().match(/[^\s;]+/g) ?? [];
const covers = (list: unknown, wanted: unknown): boolean =>
  tokensOf(wanted).every((token) => tokensOf(list).includes(token));

function hasPolicies(iframe: HTMLIFrameElement, { sandbox, allow }: FrameProps): boolean {
  const actual = iframe.getAttribute('sandbox');
  const hasSandbox = sandbox == null || (actual !== null && covers(actual, sandbox) && covers(sandbox, actual));
  return hasSandbox && covers(iframe.getAttribute('allow'), allow);
}

/** The frames in the container that are this widget's, and that no mount is using. */
export function spareFrames({
  container,
  prefix,
  definition,
}: Pick<Widget, 'container' | 'prefix' | 'definition'>): HTMLIFrameElement[] {
  return [...container.querySelectorAll('iframe')].filter((iframe) => {
    const declared = iframe.closest(`[data-${escapePrefix(prefix)}-widget]`);
    if (inUse.has(iframe) || (declared !== container && container.contains(declared))) return false;
    return iframe.getAttribute(FRAME_MARK) === prefix || (!isWholePage(container) && showsWidget(iframe, definition));
  });
}

/**
 * A page with no origin could be anyone's, and only the vendor may accept that. So a sandbox that the site chose keeps
 * its other limits, but must let the guest have its origin.
 */
export function withSiteSandbox(definition: WidgetDefinition, spares: HTMLIFrameElement[]): WidgetDefinition {
  const opaque =
    definition.props?.sandbox == null && spares.find((spare) => showsWidget(spare, definition) && isOpaque(spare));
  if (!opaque) return definition;
  const sandbox = `${opaque.getAttribute('sandbox')} allow-same-origin`;
  return { ...definition, props: { ...definition.props, sandbox } };
}

/** Whether the frame can serve as it is, or can be made to. */
export function makeAdoptable(iframe: HTMLIFrameElement, definition: WidgetDefinition): boolean {
  const { props = {} } = definition;
  if (!showsWidget(iframe, definition)) return false;
  // Replacing one that is held back would go behind a consent tool's back. It has yet to load, so there is no need.
  if (isBlank(iframe) && !hasPage(iframe))
    for (const name of ['sandbox', 'allow']) if (props[name] != null) iframe.setAttribute(name, `${props[name]}`);
  return hasPolicies(iframe, props);
}
