import { listen } from '../../../base/signals';
import { addStyles, make, makeIcon, setAttributes } from '../front/elements';
import type { Shell } from '../seam';
import type { DisplayRequest } from './requests';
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
  /** The answer that closes it in spite of a hold. */
  leave: HTMLElement;
  /** A failure that `isFinal` has no retry. */
  setFailed(hasFailed: boolean, isFinal?: boolean): void;
  /** Puts a question over the frame. With none, takes it away. */
  ask(question?: string): void;
  isAsking(): boolean;
  /** Focuses the question, the frame or the retry button, whichever shows. */
  focusContent(): void;
  setDisplay(display: DisplayRequest): void;
  /** The frame shows a page with no guest, which cannot say what height it needs. */
  setAway(isAway: boolean): void;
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
  const [stay, leave] = [
    make('button', 'stay', labels.stay ?? 'Stay'),
    make('button', 'leave', labels.leave ?? 'Leave'),
  ];
  const text = setAttributes(make('p', 'question-text'), { id: 'question' });
  const card = setAttributes(make('div', 'question', text, leave, stay), {
    role: 'alertdialog',
    'aria-labelledby': 'question',
  });
  const veil = setAttributes(make('div', 'veil', card), { hidden: '' });
  const dialog = make('dialog', 'dialog', guards[0], top, body, veil, guards[1]) as HTMLDialogElement;
  const backdrop = make('div', 'backdrop');
  const badge = setAttributes(make('span', 'badge'), { role: 'img', hidden: '' });

  // A change of the button's name is not read out.
  const news = setAttributes(make('div', 'news'), { 'aria-live': 'polite' });

  setAttributes(dialog, { 'aria-label': title, tabindex: -1 });
  // Browsers would make a box that can scroll a stop for the Tab key.
  body.tabIndex = -1;
  layer.classList.toggle('start', settings.side === 'start');
  layer.classList.toggle('bare', !header);
  addStyles(host, prefix, css);
  launcher?.prepend(setAttributes(makeIcon(CROSS), { class: 'cross', part: 'close-icon' }));
  launcher?.append(badge);
  layer.append(backdrop, dialog, launcher ? news : '');

  function focusContent(): void {
    for (const element of [retry, ...body.querySelectorAll('iframe'), stay]) element.focus({ preventScroll: true });
  }

  function ask(question = ''): void {
    const wasAsking = !veil.hidden;
    text.textContent = question;
    veil.hidden = !question;
    body.inert = !!question;
    // A page with no guest would keep Escape to itself.
    if (wasAsking && !question && layer.matches('.away')) dialog.focus();
    else if (question || wasAsking) focusContent();
  }

  function setDisplay({ width, height, fullscreen }: DisplayRequest): void {
    layer.style.setProperty('--width', width ?? settings.width);
    // The frame's parent has no height of its own to take a percentage of.
    layer.style.setProperty('--height', (height ?? settings.height).replace(/%/g, 'vh'));
    layer.classList.toggle('tall', !!height);
    layer.classList.toggle('full', !!fullscreen);
  }

  setDisplay({});
  listen(stay, 'click', () => ask());
  return {
    leave,
    ask,
    isAsking: () => !veil.hidden,
    focusContent,
    setDisplay,
    setAway: (isAway) => void layer.classList.toggle('away', isAway),
    backdrop,
    dialog,
    guards,
    close,
    body,
    retry,
    setFailed(hasFailed, isFinal) {
      spinner.hidden = hasFailed;
      retry.hidden = !hasFailed || !!isFinal;
      message.textContent = hasFailed ? (labels.error ?? 'This could not be loaded.') : (labels.loading ?? 'Loading…');
    },
    setBadge(count) {
      badge.hidden = !count;
      badge.textContent = count > 99 ? '99+' : `${count}`;
      const text = (labels.badge ?? '{count} unread').replace('{count}', `${count}`);
      badge.setAttribute('aria-label', text);
      news.textContent = count ? `${settings.label ?? title}: ${text}` : '';
    },
  };
}
