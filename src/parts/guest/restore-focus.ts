import { listen, stopAll } from '../../base/listen';
import { focusedElement } from '../../dom/focus';
import { isHostConfig } from '../../rpc/config';
import type { Part } from '../../rpc/plan';

/**
 * A frame that loses the focus forgets its focused element. When an overlay reopens, or a launcher's panel turns
 * modal, the visitor is back in their field.
 */
export const restoreFocusGuest: Part = (plan) => {
  if (isHostConfig(plan.config)) return;

  return ({ events }) => {
    let last: HTMLElement | null | undefined;
    /** As `last`, until the visitor leaves it by a press or by the Tab key. */
    let held: typeof last;
    let isOwed = false;

    function restore(): void {
      if (!isOwed || !plan.context?.isOpen || !document.hasFocus()) return;
      isOwed = false;
      if (focusedElement() === document.body) last?.focus({ preventScroll: true });
    }

    function onInput({ key, target }: KeyboardEvent): void {
      isOwed = false;
      if (key === 'Tab' || target !== held) held = null;
    }

    events.on('context', () => {
      isOwed ||= plan.context?.isOpen === false;
      restore();
    });
    const stops = [
      listen(window, 'focusin', () => (held = last = focusedElement()), true),
      listen(window, 'pointerdown', onInput, true),
      listen(window, 'keydown', onInput, true),
      listen(window, 'blur', () => held && (isOwed ||= plan.context?.display !== 'inline')),
      listen(window, 'focus', restore),
    ];
    return () => stopAll(stops);
  };
};
