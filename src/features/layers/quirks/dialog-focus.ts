/*
 * A browser focuses a dialog or popover as it opens it, in the middle of the frame, and scrolls the host there. Nothing
 * turns that scrolling off. So the element is inert while it opens, and then gets the focus from our quiet `focus()`.
 */
import { listen, replaceMember } from '../../../base/signals';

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

export function preventDialogFocusScroll(signal: AbortSignal): void {
  for (const name of ['show', 'showModal']) wrap(HTMLDialogElement.prototype, name, signal);
  for (const name of ['showPopover', 'togglePopover']) wrap(HTMLElement.prototype, name, signal);
  listen(window, 'beforetoggle', beforeToggle, signal, true);
}
