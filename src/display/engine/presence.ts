/* An overlay's dialog on the screen: modal or not, with the focus and the page's scrolling that go with that. */
import { listen, stopAll } from '../../base/listen';
import { noop } from '../../base/promises';
import { matchesMedia, watchMedia } from '../../dom/css';
import { focusedElement } from '../../dom/focus';
import type { Settings } from '../front/options';
import { followKeyboard, lockScrolling, makeInert, siteHasModal, watchRoute } from './page';
import type { View } from './view';

const PHONE = '(max-width: 600px), (max-height: 480px)';
// A site's own modal takes these, from outside itself, as its cue to close or to take the focus back.
const PRIVATE_EVENTS = ['pointerdown', 'mousedown', 'touchstart', 'click', 'focusin'];

export interface Presence {
  isOpen(): boolean;
  /** `opener` gets the focus back. A panel that the visitor did not ask for leaves the focus where it is. */
  show(opener?: HTMLElement, isUnasked?: boolean): void;
  hide(): void;
  /** The frame has just shown. */
  passFocusOn(): void;
}

/** Returns what closes it. jsdom's dialog has the attribute and none of the methods. */
function openDialog(dialog: HTMLDialogElement, isModal: boolean): () => void {
  // `show()` would move the focus.
  if (isModal) dialog.showModal?.();
  dialog.open = true;
  return () => {
    dialog.close?.();
    dialog.open = false;
  };
}

/** `dismiss` is called when the visitor or the page wants it closed, and `onToggle` when it has opened or closed. */
export function createPresence(
  view: View,
  { topLayer, side }: Settings,
  dismiss: () => void,
  onToggle: () => void,
): Presence {
  const { host, layer, dialog, backdrop, guards, launcher } = view;
  const undo: (() => void)[] = [];
  let isOpen = false;
  let isOverSiteModal = false;
  let returnTo: HTMLElement | null = null;
  let pressedOutside = false;

  const focused = (): Element | null => (host.shadowRoot as ShadowRoot).activeElement;

  /** The last that can take the focus. */
  function focusContent(): void {
    for (const element of [view.retry, view.body.querySelector('iframe')]) element?.focus({ preventScroll: true });
  }

  function onKey(event: KeyboardEvent): void {
    if (event.key !== 'Escape' || event.isComposing || !event.composedPath().includes(dialog)) return;
    event.preventDefault();
    event.stopPropagation();
    dismiss();
  }

  function present(isUnasked?: boolean): void {
    const isModal = !launcher || matchesMedia(PHONE) || isOverSiteModal;
    stopAll(undo);
    layer.dir = getComputedStyle(document.body).direction;
    layer.classList.toggle('left', (side === 'start') === (layer.dir === 'ltr'));
    dialog.classList.toggle('modal', isModal);
    dialog.setAttribute('aria-modal', `${isModal}`);
    for (const guard of guards) {
      if (isModal) guard.tabIndex = 0;
      else guard.removeAttribute('tabindex');
    }
    const close = openDialog(dialog, isModal && topLayer);
    backdrop.hidden = !isModal || topLayer;
    undo.push(close, listen(window, 'keydown', onKey, true), followKeyboard(layer));
    if (isModal) undo.push(lockScrolling(), watchRoute(host, dismiss), topLayer ? noop : makeInert());
    if (isUnasked && !isModal) return;
    dialog.focus({ preventScroll: true });
    focusContent();
  }

  function fitScreen(): void {
    layer.classList.toggle('phone', matchesMedia(PHONE));
    if (isOpen && launcher) present();
  }

  function isOutside({ target, clientX, clientY }: MouseEvent): boolean {
    const { left, right, top, bottom } = dialog.getBoundingClientRect();
    return (
      target === backdrop ||
      (target === dialog && (clientX < left || clientX > right || clientY < top || clientY > bottom))
    );
  }

  fitScreen();
  watchMedia(PHONE, fitScreen);
  for (const type of PRIVATE_EVENTS) listen(dialog, type, (event: Event) => event.stopPropagation());
  // A drag that starts inside and ends outside is no click on the backdrop.
  listen(layer, 'pointerdown', (event: MouseEvent) => (pressedOutside = isOutside(event)), true);
  listen(layer, 'click', (event: MouseEvent) => pressedOutside && isOutside(event) && dismiss(), true);
  // The browser may close it by itself, as for a phone's back gesture. The event comes late, maybe after a reopening.
  listen(dialog, 'close', () => dialog.open || dismiss());
  listen(guards[1], 'focus', () => view.close.focus());
  listen(guards[0], 'focus', () => {
    view.close.focus();
    focusContent();
  });

  return {
    isOpen: () => isOpen,
    show(opener, isUnasked) {
      isOpen = true;
      returnTo = opener ?? focusedElement();
      isOverSiteModal = !isUnasked && siteHasModal();
      onToggle();
      present(isUnasked);
      launcher?.setAttribute('aria-expanded', 'true');
    },
    hide() {
      const hadFocus = dialog.contains(focused()) || dialog.classList.contains('modal');
      isOpen = false;
      stopAll(undo);
      backdrop.hidden = true;
      launcher?.setAttribute('aria-expanded', 'false');
      if (hadFocus)
        (returnTo?.isConnected && returnTo !== document.body ? returnTo : launcher)?.focus({ preventScroll: true });
      onToggle();
    },
    passFocusOn() {
      if (isOpen && focused() === dialog) focusContent();
    },
  };
}
