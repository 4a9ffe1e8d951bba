import { listen } from '../../../base/signals';
import { USES_ICON, USES_LAUNCHER, USES_REMEMBER } from '../../../base/uses';
import { hasLayout, isValidCss } from '../../../dom/layout';
import type { WidgetDefinition } from '../../definition';
import type { Settings, Shell } from '../seam';
import { addStyles, coverViewport, isPhone, make, makeIcon, setAttributes } from './elements';
import { storeOpen } from './remembered';
import css from './shell.css';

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
function avoidControls(layer: HTMLElement, launcher: HTMLElement): void {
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

const BUBBLE = 'M4 3h12a2 2 0 0 1 2 2v7a2 2 0 0 1-2 2H9l-4 4v-4H4a2 2 0 0 1-2-2V5a2 2 0 0 1 2-2z';
// The greatest z-index. Our element comes after the body, so it wins a tie.
const TOP = 2 ** 31 - 1;
// Milliseconds between checks of a page that keeps changing. The observer is off in between.
const CHECK_DELAY = 250;

/** The style sheet takes a corner as `place-items` does, in `end start`. Sites also write `bottom left`. */
function readCorner(computed: CSSStyleDeclaration, prefix: string): string {
  const corner = computed.getPropertyValue(`--${prefix}-launcher-corner`);
  if (!corner || isValidCss('place-items', corner)) return '';
  return `${/top/i.test(corner) ? 'start' : 'end'} ${/left|right/i.exec(corner) ?? 'end'}`;
}

export function createShell(prefix: string, name: string, { display, props }: WidgetDefinition): Shell {
  const settings = display as unknown as Settings;
  const title = `${props?.title ?? 'Embedded widget'}`;
  const { mode, label = title, icon, round, accent } = settings;
  const host = setAttributes(document.createElement('div'), { [`data-${prefix}-overlay`]: name });
  const svg = makeIcon(icon || BUBBLE);
  const launcher = mode === 'launcher' ? make('button', 'launcher', svg, make('span', 'label', label)) : undefined;
  const layer = make('div', 'layer', launcher ?? '');
  // It is live, so one serves every check.
  const computed = getComputedStyle(layer);
  const observer = new MutationObserver(scheduleCheck);
  let isOpen = false;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function scheduleCheck(): void {
    observer.disconnect();
    timer ??= setTimeout(checkPage, CHECK_DELAY);
  }

  /** Keeps a launcher in the page, in sight, and off the site's controls. */
  function checkPage(): void {
    timer = undefined;
    if (!host.isConnected && document.body) {
      attach();
      shell.onReturn?.();
    }
    layer.style.placeItems = readCorner(computed, prefix);
    // A phone lays fixed elements out against the whole of a page that is wider than its screen.
    coverViewport(layer, !isOpen && isPhone() && innerWidth > screen.width && visualViewport);
    if (!layer.matches(':hover') || !isOpen) avoidControls(layer, launcher as HTMLElement);
    // Icon sets draw on grids of 16 to 960 units.
    const box = USES_ICON && icon && svg.getBBox();
    if (box && box.width) setAttributes(svg, { viewBox: [box.x, box.y, box.width, box.height] });
    observer.observe(document, { subtree: true, childList: true, attributes: true });
  }

  /** Beside the body, no router drops it, and neither the body's transform nor its `pointer-events` reach it. */
  function attach(): void {
    layer.dir = getComputedStyle(document.body).direction;
    if (host.isConnected) return;
    document.documentElement.append(host);
    if (USES_LAUNCHER && launcher && hasLayout()) requestAnimationFrame(checkPage);
  }

  const shell: Shell = {
    name,
    title,
    settings,
    host,
    layer,
    launcher,
    attach,
    isBusy: () => layer.matches('.busy'),
    setBusy(isBusy) {
      layer.classList.toggle('busy', isBusy);
      if (isBusy && document.body) attach();
    },
    isOpen: () => isOpen,
    setOpen(value) {
      isOpen = value;
      if (!USES_LAUNCHER || !launcher) return;
      setAttributes(launcher, { 'aria-expanded': isOpen });
      if (USES_REMEMBER && settings.remember) storeOpen(prefix, name, isOpen);
      if (isOpen) coverViewport(layer);
      if (hasLayout()) scheduleCheck();
    },
  };

  layer.className += ` ${launcher ? 'corner' : mode}${round ? ' round' : ''}${accent ? ' branded' : ''}`;
  // Outside the top layer, it leaves room above itself.
  layer.style.setProperty('--z', `${settings.topLayer === false ? TOP - 1000 : TOP}`);
  layer.style.setProperty('--vendor', accent || '#2456d6');
  if (USES_ICON && icon && /z\s*$/i.test(icon)) svg.classList.add('solid');
  host.attachShadow({ mode: 'open' }).append(layer);
  addStyles(host, prefix, css);
  if (launcher) setAttributes(launcher, { 'aria-haspopup': 'dialog', 'aria-expanded': false });
  if (USES_LAUNCHER && launcher && hasLayout()) {
    for (const type of ['resize', 'transitionend', 'animationend'])
      listen(window, type, scheduleCheck, undefined, true);
    listen(visualViewport as object, 'scroll', scheduleCheck);
  }
  return shell;
}
