import type { Layer } from '../../features/layers/find';
import { fillsViewport } from '../../features/layers/painted';

const PRESS = ['pointerdown', 'mousedown', 'pointerup', 'mouseup', 'click'];

/**
 * A press on the site never reaches the frame, so a menu would stay over the site. This gives it the press that closes
 * it.
 */
export function pressOutside(layers: Layer[]): void {
  const menus = layers.filter(({ isAnchored }) => isAnchored);
  if (!menus.length) return;
  const [clientX, clientY] = [innerWidth - 1, innerHeight - 1];
  const corner = document.elementFromPoint(clientX, clientY) as HTMLElement | null;
  // MUI listens on a clear backdrop of its own.
  const target = corner && !corner.firstChild && fillsViewport(corner) ? corner : document.body;
  const init = {
    bubbles: true,
    cancelable: true,
    composed: true,
    clientX,
    clientY,
    detail: 1,
    pointerType: 'mouse',
    view: window,
  };
  for (const type of PRESS) target.dispatchEvent(new PointerEvent(type, init));
  // A native popover ignores events that a script dispatches.
  for (const { box } of menus) if (box.popover === 'auto' && box.matches(':popover-open')) box.hidePopover();
}
