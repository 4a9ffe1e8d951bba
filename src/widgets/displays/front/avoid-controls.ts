const GAP = 12;

/** The site's fixed box, such as a cookie banner, that has a control at this point. */
function fixedBoxAt(x: number, y: number): DOMRect | undefined {
  const hit = document.elementsFromPoint(x, y).find((element) => document.body?.contains(element));
  const inner = hit?.shadowRoot?.elementsFromPoint(x, y).find((element) => hit.shadowRoot?.contains(element));
  let box = (inner ?? hit)?.closest<HTMLElement>('a,button,input,label,iframe,[role=button]');
  while (box && getComputedStyle(box).position !== 'fixed') box = box.offsetParent as HTMLElement | null;
  return box?.getBoundingClientRect();
}

/** A visitor cannot scroll a fixed control out from under the launcher, so the launcher moves clear of its box. */
export function avoidControls(layer: HTMLElement, launcher: HTMLElement): void {
  layer.style.borderWidth = '';
  const { left, right, top, bottom, width } = launcher.getBoundingClientRect();
  const isLow = top > innerHeight / 2;
  for (let x = left; width && x < right; x += 20) {
    for (let y = top; y < bottom; y += 16) {
      const box = fixedBoxAt(x, y);
      const shift = box && GAP + (isLow ? bottom - box.top : box.bottom - top);
      // The launcher cannot move clear of a drawer, or of an app that is fixed as a whole.
      if (shift && shift < innerHeight * 0.75) layer.style.borderWidth = isLow ? `0 0 ${shift}px` : `${shift}px 0 0`;
    }
  }
}
