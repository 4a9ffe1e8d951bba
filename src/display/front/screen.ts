import { matchesMedia } from '../../dom/css';

/** The device counts too, since a page with no viewport tag is laid out 980 px wide on a phone. */
export const PHONE = '(max-width:600px),(max-height:480px),(max-device-width:600px),(max-device-height:480px)';

export const isPhone = (): boolean => matchesMedia(PHONE);

/** Makes a fixed element cover what the visitor sees, at the screen's own scale. With no `viewport`, undoes that. */
export function coverViewport({ style }: HTMLElement, viewport?: VisualViewport | null | false): void {
  style.inset = viewport ? `${viewport.offsetTop}px auto auto ${viewport.offsetLeft}px` : '';
  for (const side of ['width', 'height'] as const) style[side] = viewport ? `${viewport[side] * viewport.scale}px` : '';
  style.scale = viewport ? `${1 / viewport.scale}` : '';
}
