import { listen } from '../../base/signals';
import type { Additions, Side } from '../../connection/feature';
import { isFramed } from '../../connection/guest';
import { findMarked } from '../../dom/floating';
import { focusedElement } from '../../dom/tree';
import { ESCAPE, OVERLAY_METHODS } from './protocol';

const isEscape = ({ key, isComposing, repeat }: KeyboardEvent): boolean => key === 'Escape' && !isComposing && !repeat;

function passOnEscape({ notify, rpc, signal }: Side, hasOpenLayer?: () => boolean): void {
  let closesLayer = false;

  // Most dialogs and menus close without marking the key as used.
  function before(event: KeyboardEvent): void {
    const trees = event.composedPath().filter((node) => node === document || node instanceof ShadowRoot);
    closesLayer = isEscape(event) && (!!hasOpenLayer?.() || findMarked(trees as ShadowRoot[]).length > 0);
  }

  function after(event: KeyboardEvent): void {
    // The window may have listeners after ours.
    if (isEscape(event) && !closesLayer)
      setTimeout(() => !event.defaultPrevented && rpc.state === 'open' && notify(ESCAPE));
  }

  listen(window, 'keydown', before, signal, true);
  listen(window, 'keydown', after, signal);
}

/**
 * A frame that loses the focus forgets its focused element. When an overlay reopens, or a launcher's panel turns
 * modal, the visitor is back in their field.
 */
function restoreFocus({ events, rpc, signal }: Side): void {
  let lastFocused: HTMLElement | null | undefined;
  /** The same element, until the visitor leaves it by a press or by the Tab key. */
  let inUse: typeof lastFocused;
  let needsRestore = false;

  function restore(): void {
    if (!needsRestore || !rpc.context.isOpen || !document.hasFocus()) return;
    needsRestore = false;
    if (focusedElement() === document.body) lastFocused?.focus({ preventScroll: true });
  }

  function onInput({ key, target }: KeyboardEvent): void {
    needsRestore = false;
    if (key === 'Tab' || target !== inUse) inUse = null;
  }

  events.on('context', () => {
    needsRestore ||= rpc.context.isOpen === false;
    restore();
  });
  listen(window, 'focusin', () => (inUse = lastFocused = focusedElement()), signal, true);
  for (const type of ['pointerdown', 'keydown']) listen(window, type, onInput, signal, true);
  listen(window, 'blur', () => inUse && (needsRestore ||= rpc.context.display !== 'inline'), signal);
  listen(window, 'focus', restore, signal);
}

/** `hasOpenLayer` tells of the menus and dialogs that have no role to find them by. */
export function overlayGuest(guest: Side, hasOpenLayer?: () => boolean): Additions {
  if (isFramed()) {
    passOnEscape(guest, hasOpenLayer);
    restoreFocus(guest);
  }
  return { optional: OVERLAY_METHODS };
}
