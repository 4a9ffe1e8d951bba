/* An overlay's dialog on the screen: modal or not, with the focus and the page's scrolling that go with that. */
import { later } from '../../../base/promises';
import { listen, onAbort, restartable } from '../../../base/signals';
import { hasLayout, watchMedia } from '../../../dom/layout';
import { cancelScrollingOn, lockPage } from '../../../dom/scroll-lock';
import { focusedElement } from '../../../dom/tree';
import { coverViewport, isPhone, PHONE } from '../front/elements';
import type { Relayed } from '../front/private-input';
import type { Shell } from '../seam';
import { fillScreen, makeInert, watchRoute } from './page';
import { isBlocked, watchForTrap } from './site-modal';
import type { View } from './view';

export interface DialogController {
  /** `opener` gets the focus back. A panel that the visitor did not ask for leaves the focus where it is. */
  show(opener?: HTMLElement, isUnasked?: boolean): void;
  hide(): void;
  /** The frame has just shown. */
  focusFrame(): void;
}

export interface DialogListener {
  /** The visitor wants it closed. A click beside it may be a slip, and so is not on purpose. */
  dismiss(isOnPurpose?: boolean): void;
  /** The page has gone on to another route. */
  leave(): void;
  /** It has opened or closed. */
  onToggle(): void;
}

export function createDialogController(
  shell: Shell,
  view: View,
  { dismiss, leave, onToggle }: DialogListener,
): DialogController {
  const { host, layer, launcher, settings } = shell;
  const { topLayer = true, closeOnBackdrop = true } = settings;
  const { dialog, backdrop, guards, focusContent } = view;
  const [presenting, filling] = [restartable(), restartable()];
  let isOverSiteModal = false;
  let returnTo: HTMLElement | null = null;
  let pressedOutside = false;

  const focused = (): Element | null => (host.shadowRoot as ShadowRoot).activeElement;

  function turnModal(): void {
    if (!shell.isOpen() || isOverSiteModal) return;
    isOverSiteModal = true;
    present();
  }

  function present(isUnasked?: boolean): void {
    const isModal = !launcher || isPhone() || isOverSiteModal;
    const signal = presenting();
    layer.classList.toggle('left', (settings.side === 'start') === (layer.dir === 'ltr'));
    layer.classList.toggle('shaded', isModal && !topLayer);
    dialog.classList.toggle('modal', isModal);
    dialog.setAttribute('aria-modal', `${isModal}`);
    for (const guard of guards) {
      if (isModal) guard.tabIndex = 0;
      else guard.removeAttribute('tabindex');
    }
    onAbort(signal, () => (hasLayout() ? dialog.close() : (dialog.open = false)));
    if (!hasLayout()) return void (dialog.open = true);
    if (isModal) lockPage(signal);
    // `show()` would move the focus.
    if (isModal && topLayer) dialog.showModal();
    dialog.open = true;
    cancelScrollingOn([dialog, backdrop], signal);
    if (isModal) watchRoute(host, leave, signal);
    // Chromium ignores `focus()` from inside a focus event.
    else watchForTrap(host, () => later(turnModal), signal);
    if (isModal && !topLayer) makeInert(signal);
    if (isUnasked && !isModal) return;
    dialog.focus({ preventScroll: true });
    if (!isModal && isBlocked(dialog)) turnModal();
    else focusContent();
  }

  function fitScreen(): void {
    layer.classList.toggle('phone', isPhone());
    const signal = filling();
    coverViewport(dialog);
    if (shell.isOpen() && isPhone()) fillScreen(dialog, signal);
  }

  function isOutside({ target, detail: { clientX, clientY } }: Relayed<MouseEvent>): boolean {
    const { left, right, top, bottom } = dialog.getBoundingClientRect();
    return (
      target === backdrop ||
      (target === dialog && (clientX < left || clientX > right || clientY < top || clientY > bottom))
    );
  }

  fitScreen();
  watchMedia(PHONE, () => {
    fitScreen();
    if (launcher && shell.isOpen()) present(!dialog.contains(focused()));
  });
  // A drag that starts inside and ends outside is no click on the backdrop.
  listen(layer, 'pointerdown', (event: Relayed<MouseEvent>) => (pressedOutside = isOutside(event)));
  // A press on the backdrop leaves the focus in the visitor's field.
  listen(layer, 'mousedown', (event: Relayed<MouseEvent>) => isOutside(event) && event.detail.preventDefault());
  listen(layer, 'click', (event: Relayed<MouseEvent>) => {
    if (closeOnBackdrop && pressedOutside && isOutside(event)) dismiss();
  });
  listen(layer, 'keydown', ({ detail: event }: Relayed<KeyboardEvent>) => {
    if (event.key !== 'Escape' || event.isComposing || !shell.isOpen()) return;
    event.preventDefault();
    dismiss(true);
  });
  // The browser may close it by itself, as for a phone's back gesture. The event comes late, maybe after a reopening.
  listen(dialog, 'close', () => {
    if (dialog.open || !shell.isOpen()) return;
    dismiss(true);
    // The guest holds it open.
    if (shell.isOpen()) present();
  });
  listen(guards[1], 'focus', () => view.close.focus());
  listen(guards[0], 'focus', () => {
    view.close.focus();
    focusContent();
  });

  return {
    show(opener, isUnasked) {
      returnTo = opener ?? focusedElement();
      isOverSiteModal = false;
      shell.setOpen(true);
      fitScreen();
      onToggle();
      present(isUnasked);
    },
    hide() {
      const hadFocus = dialog.contains(focused()) || dialog.classList.contains('modal');
      shell.setOpen(false);
      presenting();
      filling();
      layer.classList.remove('shaded');
      if (hadFocus)
        (returnTo?.isConnected && returnTo !== document.body ? returnTo : launcher)?.focus({ preventScroll: true });
      onToggle();
    },
    focusFrame() {
      if (shell.isOpen() && focused() === dialog) focusContent();
    },
  };
}
