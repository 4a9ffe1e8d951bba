/* Keeps a launcher off what a visitor cannot scroll out from under it. It moves by its layer's border. */

const GAP = 12;

/** The site's fixed box, such as a cookie banner, that has a control at this point. */
function fixedBoxAt(x: number, y: number): DOMRect | undefined {
  const hit = document.elementsFromPoint(x, y).find((element) => document.body?.contains(element));
  const inner = hit?.shadowRoot?.elementsFromPoint(x, y).find((element) => hit.shadowRoot?.contains(element));
  let box = (inner ?? hit)?.closest<HTMLElement>('a,button,input,label,iframe,[role=button]');
  while (box && getComputedStyle(box).position !== 'fixed') box = box.offsetParent as HTMLElement | null;
  return box?.getBoundingClientRect();
}

/** Of two launchers, ours or another vendor's, the later steps aside. Above, it would cover the other's panel. */
function avoidLaunchers(host: Element, { style }: HTMLElement, launcher: HTMLElement): void {
  const hosts = [...document.documentElement.children];
  const home = launcher.getBoundingClientRect();
  for (const other of hosts.slice(0, hosts.indexOf(host))) {
    const box = other.shadowRoot?.querySelector('.launcher')?.getBoundingClientRect();
    const { left, right, top, bottom } = launcher.getBoundingClientRect();
    if (!box || box.right <= left || box.left >= right || box.bottom <= top || box.top >= bottom) continue;
    if (home.left > innerWidth - home.right) style.borderRightWidth = `${home.right - box.left + GAP}px`;
    else style.borderLeftWidth = `${box.right - home.left + GAP}px`;
  }
}

export function keepClear(host: Element, layer: HTMLElement, launcher: HTMLElement): void {
  layer.style.borderWidth = '';
  avoidControls(layer, launcher);
  avoidLaunchers(host, layer, launcher);
}

/** The launcher moves above or below the box of a fixed control. */
function avoidControls(layer: HTMLElement, launcher: HTMLElement): void {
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
