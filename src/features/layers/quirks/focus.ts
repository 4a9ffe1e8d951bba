import { listen, replaceMember } from '../../../base/signals';
import { floats, LAYERS, spansViewport } from '../../../dom/floating';
import { ancestorsOf } from '../../../dom/tree';

/** How far to scroll so that a stretch is in the middle of another, or 0 if it is inside already. */
const distance = (start: number, end: number, from: number, to: number): number =>
  start < from || end > to ? (start + end - from - to) / 2 : 0;

/** Does what focusing does to the scrollers in `ancestors`, and to no others. */
function scrollWithin(element: HTMLElement, ancestors: HTMLElement[]): void {
  for (const scroller of ancestors.slice(1)) {
    if (!/auto|scroll|hidden/.test(getComputedStyle(scroller).overflow)) continue;
    const [inner, outer] = [element.getBoundingClientRect(), scroller.getBoundingClientRect()];
    const isTooTall = inner.height > outer.height;
    scroller.scrollBy(
      distance(inner.left, inner.right, outer.left, outer.right),
      isTooTall ? 0 : distance(inner.top, inner.bottom, outer.top, outer.bottom),
    );
  }
}

/**
 * A library focuses a layer as it opens, often before placing it. The browser would scroll the host to that spot, which
 * in a tall frame is far away. So focus scrolls no page until the layer `isKnown`, nor ever for a wrapper as
 * tall as the frame.
 */
export function preventFocusScroll(
  isKnown: (element: Element) => boolean,
  isNew: (box: Element) => boolean,
  signal: AbortSignal,
): void {
  const { focus } = HTMLElement.prototype;

  function focusQuietly(this: HTMLElement, options?: FocusOptions): void {
    const ancestors = ancestorsOf(this);
    const isOpening =
      ancestors.some((one) => one.matches(LAYERS) || (floats(one) && isNew(one))) && !ancestors.some(isKnown);
    const mustNotScroll = ancestors.some(floats) && (isOpening || spansViewport(this));
    if (!mustNotScroll || options?.preventScroll) return focus.call(this, options);
    focus.call(this, { ...options, preventScroll: true });
    scrollWithin(this, ancestors.slice(0, ancestors.map(floats).lastIndexOf(true) + 1));
  }

  replaceMember(HTMLElement.prototype, 'focus', focusQuietly, signal);
}

type Open = (this: HTMLElement, ...args: unknown[]) => unknown;

const isDialog = (layer: Element): boolean => layer.localName === 'dialog';

/** What the browser would try to focus, in its order. */
function candidatesIn(layer: HTMLElement): HTMLElement[] {
  const inside = [...layer.querySelectorAll<HTMLElement>('*')];
  const marked = [layer, ...inside].filter((element) => element.hasAttribute('autofocus'));
  const tabbable = inside.filter((one) => one.tabIndex >= 0 || one.isContentEditable || one.shadowRoot?.delegatesFocus);
  return isDialog(layer) ? [...marked, ...tabbable, layer] : marked;
}

const isOpen = (layer: Element): boolean =>
  layer.hasAttribute('open') || (!!(layer as HTMLElement).popover && layer.matches(':popover-open'));

function takesFocus(element: HTMLElement, preventScroll?: boolean): boolean {
  element.focus({ preventScroll });
  return (element.getRootNode() as Document).activeElement === element;
}

/** Returns what to call once it has opened, or nothing if the browser can be left to it. */
function holdFocusBack(layer: HTMLElement): ((preventScroll?: boolean) => void) | undefined {
  if (layer.inert || isOpen(layer) || !candidatesIn(layer).length) return;
  layer.inert = true;
  return (preventScroll) => {
    layer.inert = false;
    if (isOpen(layer)) candidatesIn(layer).some((candidate) => takesFocus(candidate, preventScroll));
  };
}

function wrap(prototype: object, name: string, signal: AbortSignal): void {
  const open = (prototype as Record<string, Open | undefined>)[name];

  function openQuietly(this: HTMLElement, ...args: unknown[]): unknown {
    const focus = holdFocusBack(this);
    try {
      return open?.apply(this, args);
    } finally {
      focus?.();
    }
  }

  if (open) replaceMember(prototype, name, openQuietly, signal);
}

/** A button's `popovertarget` or `commandfor` opens one with no call. */
function beforeToggle({ target }: Event): void {
  const focus = holdFocusBack(target as HTMLElement);
  // By then `focus()` would scroll again, though the layer may not be in its place yet.
  if (focus) setTimeout(() => focus(true));
}

/**
 * A browser focuses a dialog or popover as it opens it, in the middle of the frame, and scrolls the host there. Nothing
 * turns that scrolling off. So the element is inert while it opens, and then gets the focus from our quiet `focus()`.
 */
export function preventDialogFocusScroll(signal: AbortSignal): void {
  for (const name of ['show', 'showModal']) wrap(HTMLDialogElement.prototype, name, signal);
  for (const name of ['showPopover', 'togglePopover']) wrap(HTMLElement.prototype, name, signal);
  listen(window, 'beforetoggle', beforeToggle, signal, true);
}
