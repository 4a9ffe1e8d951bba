import { listen, onAbort, restartable } from '../../../base/signals';
import { USES_ICON, USES_LAUNCHER, USES_REMEMBER } from '../../../base/uses';
import { hasLayout, isValidCss } from '../../../dom/layout';
import type { WidgetDefinition } from '../../definition';
import type { Settings, Shell } from '../seam';
import { addStyles, coverViewport, isPhone, make, makeIcon, setAttributes } from './elements';
import { keepClear } from './keep-clear';
import type { Relayed } from './private-input';
import { storeOpen } from './remembered';
import css from './shell.css';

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

/** `signal` aborts when the page is rewritten, which leaves the shell with no listeners. */
export function createShell(
  prefix: string,
  name: string,
  { display, props }: WidgetDefinition,
  signal: AbortSignal,
): Shell {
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
  const failing = restartable();
  let isOpen = false;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function scheduleCheck(): void {
    observer.disconnect();
    timer ??= setTimeout(checkPage, CHECK_DELAY);
  }

  /** Keeps a launcher in the page, in sight, and off the site's controls. */
  function checkPage(): void {
    timer = undefined;
    if (signal.aborted) return;
    if (!host.isConnected && document.body) {
      attach();
      shell.onReturn?.();
    }
    layer.style.placeItems = readCorner(computed, prefix);
    // A phone lays fixed elements out against the whole of a page that is wider than its screen.
    coverViewport(layer, !isOpen && isPhone() && innerWidth > screen.width && visualViewport);
    if (!layer.matches(':hover') || !isOpen) keepClear(host, layer, launcher as HTMLElement);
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
    showFailure(retry) {
      const shown = failing();
      if (!retry || !document.body) return;
      const {
        error = 'This could not be loaded.',
        retry: again = 'Try again',
        close = 'Close',
      } = settings.labels ?? {};
      const buttons = [make('button', 'retry', again), make('button', 'close', close)] as const;
      const notice = setAttributes(make('div', 'failure', make('div', 'message', error), ...buttons), {
        role: 'alert',
      });
      listen(buttons[0], 'click', retry);
      listen(buttons[1], 'click', failing);
      listen(window, 'keydown', ({ key }: KeyboardEvent) => key === 'Escape' && failing(), shown);
      listen(layer, 'keydown', ({ detail }: Relayed<KeyboardEvent>) => detail.key === 'Escape' && failing(), shown);
      onAbort(shown, () => notice.remove());
      attach();
      layer.append(notice);
      buttons[0].focus({ preventScroll: true });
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
    for (const type of ['resize', 'transitionend', 'animationend']) listen(window, type, scheduleCheck, signal, true);
    listen(visualViewport as object, 'scroll', scheduleCheck, signal);
  }
  return shell;
}
