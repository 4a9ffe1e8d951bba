/*
 * Keeps a frame that nobody can see from taking the visitor's keys.
 *
 * Chromium lets a guest take the focus under `visibility: hidden` and `inert`. `display: none` stops `element.focus()`,
 * though not `window.focus()`, but leaves the guest with no layout to measure. So the frame has it only while the visitor
 * is in a field, and a frame that gets the focus all the same hands it back.
 */
import { noop } from '../../base/promises';
import { listen, stopAll } from '../../base/signals';
import { focusedElement } from '../../dom/tree';

// Pixels. A guest that has no layout reports at most its body's margins.
const EMPTY_HEIGHT = 100;

/** Another frame may have a field in it. */
const takesText = (element: HTMLElement | null): boolean =>
  !!element?.isContentEditable || !!element?.matches('textarea,select,iframe,input:not([type=button],[type=submit])');

/** Returns the undo. */
function stopRendering({ style }: HTMLIFrameElement): () => void {
  const { display, height } = style;
  style.setProperty('display', 'none', 'important');
  return () => {
    style.display = display;
    if (style.height !== height && parseFloat(style.height) < EMPTY_HEIGHT) style.height = height;
  };
}

/**
 * A frame that `isAboutToShow` is about to show. It needs its layout until it has once taken the focus from a field, and may
 * keep the focus that it takes from anything else. Returns a stopper.
 */
export function guardFocus(iframe: HTMLIFrameElement, isAboutToShow: boolean): () => void {
  let previous: HTMLElement | null = null;
  let mayTakeFocus = !isAboutToShow;
  let resume = noop;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function update(): void {
    const focused = focusedElement();
    if (focused !== iframe) previous = focused;
    else if (!isAboutToShow || takesText(previous)) {
      mayTakeFocus = true;
      iframe.blur();
      previous?.focus({ preventScroll: true });
    }
    const mustHide = mayTakeFocus && takesText(previous);
    if (mustHide === (resume !== noop)) return;
    resume();
    resume = mustHide ? stopRendering(iframe) : noop;
  }

  // Chromium ignores `focus()` while it is moving the focus between frames.
  function updateSoon(): void {
    clearTimeout(timer);
    timer = setTimeout(update);
  }

  const stops = [
    listen(window, 'focusin', update, true),
    listen(window, 'blur', updateSoon, true),
    () => clearTimeout(timer),
    () => resume(),
  ];
  update();
  return () => stopAll(stops);
}
