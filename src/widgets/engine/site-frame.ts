/*
 * Frames that are in a container before we are: the site's own, and copies of ours in HTML that was saved.
 * What the site wrote on its own frame holds for every later frame of that widget, and is never widened.
 */
import { invalidConfig } from '../../base/checks';
import { parseUrl } from '../../base/url';
import { isFunction } from '../../base/values';
import type { FrameProps } from '../../connection/frame';
import { hasPage, isBlank, urlOf } from '../../connection/frame-page';
import { selectorOf } from '../declared';
import { FRAME_MARK, isWholePage } from '../fallback';
import type { Place } from '../seam';
import type { Widget } from './widget';

/** With `isExact`, the query and the fragment that a `remote` function gave must match too. The site may add to them. */
function showsWidget(iframe: HTMLIFrameElement, { remote, definition }: Widget, isExact = true): boolean {
  const [shown, wanted] = [urlOf(iframe), `${remote}`].map((url) => parseUrl(url, document.baseURI));
  if (definition.html || !remote || !shown || !wanted) return false;
  const hasOptions = (): boolean =>
    wanted.hash === shown.hash &&
    [...wanted.searchParams].every(([name, value]) => shown.searchParams.getAll(name).includes(value));
  const isSamePage = shown.origin === wanted.origin && shown.pathname === wanted.pathname;
  return isSamePage && (!isExact || !isFunction(definition.remote) || hasOptions());
}

const tokensOf = (list: unknown): string[] => `${list ?? ''}`.toLowerCase().match(/[^\s;]+/g) ?? [];
const covers = (list: unknown, wanted: unknown): boolean =>
  tokensOf(wanted).every((token) => tokensOf(list).includes(token));

function hasPolicies(iframe: HTMLIFrameElement, { sandbox, allow }: FrameProps): boolean {
  const actual = iframe.getAttribute('sandbox');
  const hasSandbox = sandbox == null || (actual !== null && covers(actual, sandbox) && covers(sandbox, actual));
  return hasSandbox && covers(iframe.getAttribute('allow'), allow);
}

/** The frames in the container that are this widget's, and that no mount is using. */
export function spareFrames(widget: Widget): HTMLIFrameElement[] {
  const {
    container,
    front: { prefix, inUse },
  } = widget;
  return [...container.querySelectorAll('iframe')].filter((iframe) => {
    const declared = iframe.closest(selectorOf(prefix));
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

// A page with no origin could be anyone's, and only the vendor may accept that.
const NEEDED = ['allow-scripts', 'allow-same-origin'];
// The address, in `src` or kept aside by a lazy loader, and what we add.
const NOT_COPIED = /src|^data-xdm-|^popover$/;

const models = /* @__PURE__ */ new WeakMap<Place, [name: string, model: HTMLIFrameElement]>();

/** A copy of the site's frame with no address, if the container has one or has had one. */
export function modelFor(widget: Widget): HTMLIFrameElement | undefined {
  const { container, name, front } = widget;
  const frames = isWholePage(container) ? [] : [...container.querySelectorAll('iframe')];
  const written = frames.find((frame) => !front.inUse.has(frame) && showsWidget(frame, widget, false));
  if (written) {
    const model = written.cloneNode() as HTMLIFrameElement;
    // Ours, in HTML that was saved. It has the site's attributes, and the styles of whatever state it was in.
    if (written.hasAttribute(FRAME_MARK)) model.removeAttribute('style');
    for (const attribute of model.getAttributeNames()) if (NOT_COPIED.test(attribute)) model.removeAttribute(attribute);
    models.set(container, [name, model]);
  }
  const [modelled, model] = models.get(container) ?? [];
  return modelled === name ? model : undefined;
}

/**
 * The definition's `props`, within the site's `sandbox` and `allow`. Throws if the widget cannot work so, and tells the
 * site of anything else that the widget has to do without.
 */
export function propsWithin(
  model: HTMLIFrameElement | undefined,
  { name, definition, front: { complain } }: Widget,
): FrameProps {
  const props = { ...definition.props };
  const [sandbox, allow] = ['sandbox', 'allow'].map((attribute) => model?.getAttribute(attribute));
  const lacking = (written: string, wanted: unknown): string[] =>
    tokensOf(wanted).filter((token) => !tokensOf(written).includes(token));
  const lacks = (attribute: string, tokens: string[]): Error =>
    invalidConfig(attribute, `given ${tokens.join(' ')} on the frame of "${name}"`);

  if (sandbox != null) {
    const missing = lacking(sandbox, props.sandbox ?? NEEDED.join(' '));
    if (missing.some((token) => NEEDED.includes(token))) throw lacks('sandbox', missing);
    if (missing.length) complain(lacks('sandbox', missing));
    props.sandbox = tokensOf(props.sandbox ?? sandbox)
      .filter((token) => !missing.includes(token))
      .join(' ');
  }
  if (allow != null) {
    const missing = lacking(allow, props.allow);
    if (missing.length) complain(lacks('allow', missing));
    props.allow = allow;
  }
  return props;
}
