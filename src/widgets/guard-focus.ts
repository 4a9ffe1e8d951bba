/*
 * Keeps a frame that nobody can see from taking the visitor's keys.
 *
 * Chromium lets a guest take the focus under `visibility: hidden` and `inert`. `display: none` stops `element.focus()`,
 * though not `window.focus()`, but leaves the guest with no layout to measure. So the frame has it only while the visitor
 * is in a field, and a frame that gets the focus all the same hands it back.
 */
import { createTimer, listen, onAbort, restartable } from '../base/signals';
import { focusedElement } from '../dom/tree';

// Pixels. A guest that has no layout reports at most its body's margins.
const EMPTY_HEIGHT = 100;

/** Another frame may have a field in it. */
const takesText = (element: HTMLElement | null): boolean =>
  !!element?.isContentEditable || !!element?.matches('textarea,select,iframe,input:not([type=button],[type=submit])');

function stopRendering({ style }: HTMLIFrameElement, signal: AbortSignal): void {
  const { display, height } = style;
  style.setProperty('display', 'none', 'important');
  onAbort(signal, () => {
    style.display = display;
    if (style.height !== height && parseFloat(style.height) < EMPTY_HEIGHT) style.height = height;
  });
}

/**
 * A frame that `isAboutToShow` needs its layout until it has once taken the focus from a field, and may
 * keep the focus that it takes from anything else.
 */
export function guardFocus(iframe: HTMLIFrameElement, isAboutToShow: boolean, signal: AbortSignal): void {
  const hiding = restartable(signal);
  const updateIn = createTimer(update, signal);
  let previous: HTMLElement | null = null;
  let mayTakeFocus = !isAboutToShow;
  let isHidden = false;

  function handBack(): void {
    const focused = focusedElement();
    if (focused !== iframe) previous = focused;
    else if (!isAboutToShow || takesText(previous)) {
      mayTakeFocus = true;
      iframe.blur();
      previous?.focus({ preventScroll: true });
    }
  }

  function update(): void {
    handBack();
    if (isHidden === (mayTakeFocus && takesText(previous))) return;
    const hidden = hiding();
    isHidden = !isHidden;
    if (isHidden) stopRendering(iframe, hidden);
  }

  listen(window, 'focusin', update, signal, true);
  // Chromium ignores `focus()` while it is moving the focus between frames.
  listen(window, 'blur', () => updateIn(0), signal, true);
  // The widget may change its state before that timer, and the next guard would not know the visitor's field.
  onAbort(signal, handBack);
  update();
}
