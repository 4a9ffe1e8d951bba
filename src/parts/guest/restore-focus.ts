import { listen, stopAll } from '../../base/listen';
import { focusedElement } from '../../dom/focus';
import { isHostConfig } from '../../rpc/config';
import type { Part } from '../../rpc/plan';

/**
 * A frame that loses the focus forgets its focused element. When an overlay reopens, the visitor is back in their
 * field.
 */
export const restoreFocusGuest: Part = (plan) => {
  if (isHostConfig(plan.config)) return;

  return ({ events }) => {
    let last: HTMLElement | null = null;
    let wasClosed = false;

    function restore(): void {
      if (!wasClosed || !plan.context?.isOpen || !document.hasFocus()) return;
      wasClosed = false;
      if (focusedElement() === document.body) last?.focus({ preventScroll: true });
    }

    events.on('context', () => {
      wasClosed ||= plan.context?.isOpen === false;
      restore();
    });
    const stops = [
      listen(window, 'focusin', () => (last = focusedElement()), true),
      listen(window, 'pointerdown', () => (wasClosed = false), true),
      listen(window, 'focus', restore),
    ];
    return () => stopAll(stops);
  };
};
