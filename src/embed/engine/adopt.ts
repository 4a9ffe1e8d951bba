/* Frames that are in a container before we are: the site's own, and copies of ours in HTML that was saved. */
import { isFunction } from '../../base/values';
import { parseUrl } from '../../base/url';
import { escapePrefix } from '../../dom/css';
import type { FrameProps } from '../../connection/frame';
import { hasPage, isBlank, urlOf } from '../../frame/source';
import { isWholePage, type Widget } from '../../widgets/engine/widget';

/** On each frame that we make. Its value is the namespace's prefix. */
export const FRAME_MARK = 'data-xdm-frame';

/** The frames that mounts are using. */
export const inUse = /* @__PURE__ */ new WeakSet<HTMLIFrameElement>();

/** With `isExact`, the query and the fragment that a `remote` function gave must match too. The site may add to them. */
export function showsWidget(iframe: HTMLIFrameElement, { remote, definition }: Widget, isExact = true): boolean {
  const [shown, wanted] = [urlOf(iframe), `${remote}`].map((url) => parseUrl(url, document.baseURI));
  if (definition.html || !remote || !shown || !wanted) return false;
  const hasOptions = (): boolean =>
    wanted.hash === shown.hash &&
    [...wanted.searchParams].every(([name, value]) => shown.searchParams.getAll(name).includes(value));
  const isSamePage = shown.origin === wanted.origin && shown.pathname === wanted.pathname;
  return isSamePage && (!isExact || !isFunction(definition.remote) || hasOptions());
}

export const tokensOf = (list: unknown): string[] => `${list ?? ''}`.toLowerCase().match(/[^\s;]+/g) ?? [];
const covers = (list: unknown, wanted: unknown): boolean =>
  tokensOf(wanted).every((token) => tokensOf(list).includes(token));

function hasPolicies(iframe: HTMLIFrameElement, { sandbox, allow }: FrameProps): boolean {
  const actual = iframe.getAttribute('sandbox');
  const hasSandbox = sandbox == null || (actual !== null && covers(actual, sandbox) && covers(sandbox, actual));
  return hasSandbox && covers(iframe.getAttribute('allow'), allow);
}

/** The frames in the container that are this widget's, and that no mount is using. */
export function spareFrames(widget: Widget): HTMLIFrameElement[] {
  const { container, prefix } = widget;
  return [...container.querySelectorAll('iframe')].filter((iframe) => {
    const declared = iframe.closest(`[data-${escapePrefix(prefix)}-widget]`);
    if (inUse.has(iframe) || (declared !== container && container.contains(declared))) return false;
    return iframe.getAttribute(FRAME_MARK) === prefix || (!isWholePage(container) && showsWidget(iframe, widget));
  });
}

/** Whether the frame can serve as it is, or can be made to. */
export function makeAdoptable(iframe: HTMLIFrameElement, widget: Widget, props: FrameProps = {}): boolean {
  // A copy that was made while `overlap` had the frame over the page has the styles for that.
  if (!showsWidget(iframe, widget) || iframe.popover) return false;
  // Replacing a frame that a consent tool holds back would bypass the tool. It has not loaded, so its attributes can
  // still change.
  if (isBlank(iframe) && !hasPage(iframe))
    for (const name of ['sandbox', 'allow']) if (props[name] != null) iframe.setAttribute(name, `${props[name]}`);
  return hasPolicies(iframe, props);
}
