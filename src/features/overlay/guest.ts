import { listen, stopAll } from '../../base/signals';
import { isFramedGuest, isHostConfig } from '../../connection/config';
import type { Part } from '../../connection/feature';
import { focusedElement } from '../../dom/tree';
import { findLayers } from '../layers/find';

/** Keys do not leave a frame, so the guest tells an overlay of an Escape that the page had no use for. */
export const escapeGuest: Part = (plan) => {
  const { config, dialect } = plan;
  if (dialect || !isFramedGuest(config)) return;

  return ({ lifecycle, notify }) => {
    let closesLayer = false;
    const isEscape = ({ key, isComposing, repeat }: KeyboardEvent): boolean =>
      key === 'Escape' && !isComposing && !repeat;

    // Most dialogs and menus close without marking the key as used.
    function before(event: KeyboardEvent): void {
      const trees = event.composedPath().filter((node) => node === document || node instanceof ShadowRoot);
      closesLayer = isEscape(event) && (!!plan.hasOpenLayer?.() || findLayers(trees as ShadowRoot[]).length > 0);
    }

    function after(event: KeyboardEvent): void {
      // The window may have listeners after ours.
      if (isEscape(event) && !closesLayer)
        setTimeout(() => !event.defaultPrevented && lifecycle.state === 'open' && notify('rpc.escape'));
    }

    const stops = [listen(window, 'keydown', before, true), listen(window, 'keydown', after)];
    return () => stopAll(stops);
  };
};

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
