/*
 * Input to an overlay is the overlay's alone. Focus traps cancel it as the document captures it, dialogs close on it,
 * and hotkeys act on it. So it is stopped at the window, where it starts. The browser's default action still follows.
 */
import { listen } from '../../../base/signals';

/** What listeners inside an overlay get in place of an input event. */
export type Relayed<Original> = CustomEvent<Original>;

const INPUT =
  'pointerdown pointerup mousedown mouseup touchstart touchend click keydown keypress keyup focus focusin focusout';

/** Call it early: a window's listeners run in the order in which they were added. */
export function keepInputPrivate(isOverlay: (node: EventTarget) => boolean, signal: AbortSignal): void {
  /** If the event is on its way into an overlay, stops it and gives its target a copy that stays in the shadow root. */
  function relay(event: Event): void {
    const path = event.composedPath();
    if (!path.some(isOverlay)) return;
    event.stopImmediatePropagation();
    path[0]?.dispatchEvent(new CustomEvent(event.type, { bubbles: true, detail: event }));
  }

  for (const type of INPUT.split(' ')) listen(window, type, relay, signal, true);
}
