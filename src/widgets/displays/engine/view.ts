import { addStyles, make, makeIcon, setAttributes } from '../front/elements';
import type { Shell } from '../seam';
import css from './overlay.css';

const CROSS = 'M5 5l10 10M15 5L5 15';

/** The elements of one overlay's dialog. */
export interface View {
  backdrop: HTMLElement;
  dialog: HTMLDialogElement;
  /** Focus that reaches one of these is about to leave the dialog. */
  guards: [first: HTMLElement, last: HTMLElement];
  close: HTMLElement;
  /** The widget's container. The status in it is its fallback. */
  body: HTMLElement;
  retry: HTMLElement;
  setFailed(hasFailed: boolean): void;
  setBadge(count: number): void;
}

export function createView(prefix: string, { host, layer, launcher, title, settings }: Shell): View {
  const { labels = {}, header = true } = settings;
  const close = setAttributes(make('button', 'close', makeIcon(CROSS)), { 'aria-label': labels.close ?? 'Close' });
  const spinner = make('div', 'spinner');
  const message = setAttributes(make('div', 'message'), { role: 'status' });
  const retry = make('button', 'retry', labels.retry ?? 'Try again');
  const body = make('div', 'body', make('div', 'status', spinner, message, retry));
  const guards: View['guards'] = [document.createElement('span'), document.createElement('span')];
  const top = header ? make('div', 'header', make('h2', 'title', title), close) : close;
  const dialog = make('dialog', 'dialog', guards[0], top, body, guards[1]) as HTMLDialogElement;
  const backdrop = make('div', 'backdrop');
  const badge = setAttributes(make('span', 'badge'), { role: 'img', hidden: '' });

  setAttributes(dialog, { 'aria-label': title, tabindex: -1 });
  // Browsers would make a box that can scroll a stop for the Tab key.
  body.tabIndex = -1;
  layer.classList.toggle('start', settings.side === 'start');
  layer.classList.toggle('bare', !header);
  layer.style.setProperty('--width', settings.width);
  // The frame's parent has no height of its own to take a percentage of.
  layer.style.setProperty('--height', settings.height.replace(/%/g, 'vh'));
  addStyles(host, prefix, css);
  launcher?.prepend(setAttributes(makeIcon(CROSS), { class: 'cross', part: 'close-icon' }));
  launcher?.append(badge);
  layer.append(backdrop, dialog);

  return {
    backdrop,
    dialog,
    guards,
    close,
    body,
    retry,
    setFailed(hasFailed) {
      spinner.hidden = hasFailed;
      retry.hidden = !hasFailed;
      message.textContent = hasFailed ? (labels.error ?? 'This could not be loaded.') : (labels.loading ?? 'Loading…');
    },
    setBadge(count) {
      badge.hidden = !count;
      badge.textContent = count > 99 ? '99+' : `${count}`;
      badge.setAttribute('aria-label', (labels.badge ?? '{count} unread').replace('{count}', `${count}`));
    },
  };
}
