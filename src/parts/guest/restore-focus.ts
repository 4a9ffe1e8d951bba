import { listen, stopAll } from '../../base/signals';
import { focusedElement } from '../../dom/focus';
import { isHostConfig } from '../../connection/config';
import type { Part } from '../../connection/feature';

/**
 * A frame that loses the focus forgets its focused element. When an overlay reopens, or a launcher's panel turns
 * modal, the visitor is back in their field.
 */
export const restoreFocusGuest: Part = (plan) => {
  if (isHostConfig(plan.config)) return;

  return ({ events }) => {
    let lastFocused: HTMLElement | null | undefined;
    /** The same element, until the visitor leaves it by a press or by the Tab key. */
    let inUse: typeof lastFocused;
    let needsRestore = false;

    function restore(): void {
      if (!needsRestore || !plan.context?.isOpen || !document.hasFocus()) return;
      needsRestore = false;
      if (focusedElement() === document.body) lastFocused?.focus({ preventScroll: true });
    }

    function onInput({ key, target }: KeyboardEvent): void {
      needsRestore = false;
      if (key === 'Tab' || target !== inUse) inUse = null;
    }

    events.on('context', () => {
      needsRestore ||= plan.context?.isOpen === false;
      restore();
    });
    const stops = [
      listen(window, 'focusin', () => (inUse = lastFocused = focusedElement()), true),
      listen(window, 'pointerdown', onInput, true),
      listen(window, 'keydown', onInput, true),
      listen(window, 'blur', () => inUse && (needsRestore ||= plan.context?.display !== 'inline')),
      listen(window, 'focus', restore),
    ];
    return () => stopAll(stops);
  };
};
