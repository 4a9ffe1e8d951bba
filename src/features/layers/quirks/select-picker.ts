import { MARGIN, screenHeight } from '../measure-layer';

/**
 * The picker of a `select` with `appearance: base-select` is in the page, but is no element. Gives the room that it
 * needs.
 */
export function roomForPicker(select: Element | null | undefined): number {
  const isOpen = select && getComputedStyle(select).appearance === 'base-select' && select.matches(':open');
  if (!isOpen) return 0;
  const listHeight = [...select.children].reduce((sum, child) => sum + child.getBoundingClientRect().height, 0);
  return Math.ceil(select.getBoundingClientRect().bottom + Math.min(listHeight, screenHeight() / 2) + MARGIN);
}
