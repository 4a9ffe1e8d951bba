/*
 * Whether the site has a modal open. Its markup does not say: cookie banners call themselves modal, and many drawers
 * have no role. So a launcher's panel opens beside the page, and turns modal only if the site then covers it, makes it
 * inert, or takes the focus back from it.
 */
import { listen } from '../../../base/signals';
import { focusedElement } from '../../../dom/tree';

// Milliseconds. React Aria takes the focus back in the next frame, and MUI on an interval of 50.
const TAKING_BACK = 300;

/** For a panel that was just given the focus. */
export function isBlocked(dialog: HTMLElement): boolean {
  const root = dialog.getRootNode() as ShadowRoot;
  const { x, y, width, height } = dialog.getBoundingClientRect();
  const onTop = width && root.elementFromPoint(x + width / 2, y + height / 2);
  // Only a backdrop is as large as the screen. A banner may overlap the panel.
  const isCovered = !!onTop && onTop.getRootNode() !== root && onTop.clientHeight >= innerHeight;
  return isCovered || !dialog.contains(root.activeElement);
}

/** Calls `onTrapped` if the focus comes into the overlay and goes straight back, with no input from the visitor. */
export function watchForTrap(host: Element, onTrapped: () => void, signal: AbortSignal): void {
  let source = focusedElement();
  let deadline = 0;

  // A busy page is late to take the focus back, so the time counts from its next frame.
  function startWatch(): void {
    deadline = Infinity;
    requestAnimationFrame(() => (deadline &&= performance.now() + TAKING_BACK));
  }

  function onFocus(): void {
    const [focused, previous] = [focusedElement(), source];
    const trap = previous?.closest('dialog,[role$=dialog],[data-focus-lock-disabled]') ?? previous;
    const isBack = performance.now() < deadline && trap !== document.body && trap?.contains(focused);
    source = focused;
    deadline = 0;
    if (isBack) onTrapped();
  }

  function onBlur({ target, relatedTarget }: FocusEvent): void {
    if (relatedTarget === host || (target === window && document.activeElement === host)) startWatch();
  }

  startWatch();
  // The overlay's own events are private, so these are all the site's.
  listen(window, 'focusin', onFocus, signal, true);
  listen(window, 'blur', onBlur, signal, true);
  for (const type of ['pointerdown', 'keydown']) listen(window, type, () => (deadline = 0), signal, true);
}
