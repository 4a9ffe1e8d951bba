export const IGNORE_ATTRIBUTE = 'data-xdm-ignore';

/**
 * The lowest edge of anything that hangs below `floor`, such as an open menu; `floor` if nothing does.
 * Coordinates are the viewport's. Fixed, invisible, clipped and ignored elements do not count.
 */
export function lowestEdge(floor: number): number {
  /** Gives the lowest edge of what `element` could clip, and of absolute boxes that escape unless it is positioned. */
  function visit(element: Element): [contained: number, escaping: number] | undefined {
    let contained = floor;
    let escaping = floor;
    for (const parent of [element, element.shadowRoot]) {
      for (let child = parent?.firstElementChild; child; child = child.nextElementSibling) {
        const edges = visit(child);
        if (!edges) continue;
        contained = Math.max(contained, edges[0]);
        escaping = Math.max(escaping, edges[1]);
      }
    }
    const box = element.getBoundingClientRect();
    // Reading styles is the costly part, and only the few elements that stick out need it.
    if (Math.max(box.bottom, contained, escaping) <= floor || element.hasAttribute(IGNORE_ATTRIBUTE)) return;
    const { position, overflowY, visibility, opacity, transform, contain } = getComputedStyle(element);
    if (position === 'fixed' || opacity === '0' || (element.checkVisibility?.() === false && box.height)) return;

    if (position !== 'static' || transform !== 'none') [contained, escaping] = [Math.max(contained, escaping), floor];
    // The body's overflow is the viewport's.
    if ((overflowY !== 'visible' || /paint|content|strict/.test(contain)) && element !== document.body)
      contained = floor;
    if (visibility === 'visible' && box.height) contained = Math.max(contained, box.bottom);
    return position === 'absolute' ? [floor, contained] : [contained, escaping];
  }

  return Math.max(floor, ...(visit(document.body) ?? []));
}
