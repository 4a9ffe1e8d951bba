/* What the site wrote on its own frame holds for every later frame of that widget, and is never widened. */
import { invalidConfig } from '../../base/checks';
import type { FrameProps } from '../../connection/frame';
import type { Place } from '../seam';
import { FRAME_MARK, inUse, showsWidget, tokensOf } from '../../embed/engine/adopt';
import { isWholePage, type Widget } from './widget';

// A page with no origin could be anyone's, and only the vendor may accept that.
const NEEDED = ['allow-scripts', 'allow-same-origin'];
// The address, in `src` or kept aside by a lazy loader, and what we add.
const NOT_COPIED = /src|^data-xdm-|^popover$/;

const models = /* @__PURE__ */ new WeakMap<Place, [name: string, model: HTMLIFrameElement]>();

/** A copy of the site's frame with no address, if the container has one or has had one. */
export function modelFor(widget: Widget): HTMLIFrameElement | undefined {
  const { container, name } = widget;
  const frames = isWholePage(container) ? [] : [...container.querySelectorAll('iframe')];
  const written = frames.find((frame) => !inUse.has(frame) && showsWidget(frame, widget, false));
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
export function propsWithin(model: HTMLIFrameElement | undefined, { name, definition, complain }: Widget): FrameProps {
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
