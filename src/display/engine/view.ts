import { escapePrefix } from '../../dom/css';
import css from './overlay.css';
import type { Settings } from '../front/options';

const SVG = 'http://www.w3.org/2000/svg';
const CROSS = 'M5 5l10 10M15 5L5 15';
const BUBBLE = 'M4 3h12a2 2 0 0 1 2 2v7a2 2 0 0 1-2 2H9l-4 4v-4H4a2 2 0 0 1-2-2V5a2 2 0 0 1 2-2z';
// The greatest that there is. We come after the body, so we win a tie.
const TOP = 2 ** 31 - 1;

/** The elements of one overlay. */
export interface View {
  host: HTMLElement;
  layer: HTMLElement;
  backdrop: HTMLElement;
  dialog: HTMLDialogElement;
  /** Focus that reaches one of these is about to leave the dialog. */
  guards: [first: HTMLElement, last: HTMLElement];
  close: HTMLElement;
  /** The widget's container. The status in it is its fallback. */
  body: HTMLElement;
  retry: HTMLElement;
  launcher: HTMLElement | undefined;
  setFailed(hasFailed: boolean): void;
  setBadge(count: number): void;
}

/** Texts go in as text, and nothing is parsed, so Trusted Types have nothing to forbid. */
function make(tag: string, part: string, ...children: (Node | string)[]): HTMLElement {
  const element = document.createElement(tag);
  element.className = part;
  element.setAttribute('part', part);
  element.append(...children);
  return element;
}

function icon(shape: string): Element {
  const svg = document.createElementNS(SVG, 'svg');
  svg.setAttribute('viewBox', '0 0 20 20');
  svg.setAttribute('part', 'icon');
  svg.setAttribute('aria-hidden', 'true');
  svg.appendChild(document.createElementNS(SVG, 'path')).setAttribute('d', shape);
  return svg;
}

/** A constructed sheet passes any CSP. Safari has them from 16.4. */
function addStyles(root: ShadowRoot, text: string): void {
  if (!root.adoptedStyleSheets) return root.append(make('style', '', text));
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(text);
  root.adoptedStyleSheets = [sheet];
}

export function createView(prefix: string, name: string, title: string, settings: Settings): View {
  const { mode, labels, label = title } = settings;
  const host = document.createElement('div');
  const root = host.attachShadow({ mode: 'open' });
  const close = make('button', 'close', icon(CROSS));
  const [spinner, message, retry] = [
    make('div', 'spinner'),
    make('div', 'message'),
    make('button', 'retry', labels.retry),
  ];
  const body = make('div', 'body', make('div', 'status', spinner, message, retry));
  const guards: View['guards'] = [document.createElement('span'), document.createElement('span')];
  const header = make('div', 'header', make('h2', 'title', title), close);
  const dialog = make('dialog', 'dialog', guards[0], header, body, guards[1]) as HTMLDialogElement;
  const backdrop = make('div', 'backdrop');
  const badge = make('span', 'badge');
  const launcher = mode === 'launcher' ? make('button', 'launcher', icon(BUBBLE), label, badge) : undefined;
  const layer = make('div', 'layer', launcher ?? '', backdrop, dialog);

  host.setAttribute(`data-${prefix}-overlay`, name);
  layer.classList.add(launcher ? 'corner' : mode, settings.side);
  // Outside the top layer, it leaves room above itself.
  layer.style.cssText = `--width:${settings.width};--height:${settings.height};--z:${settings.topLayer ? TOP : TOP - 1000}`;
  dialog.setAttribute('aria-label', title);
  dialog.tabIndex = -1;
  close.setAttribute('aria-label', labels.close);
  message.setAttribute('role', 'status');
  launcher?.setAttribute('aria-haspopup', 'dialog');
  launcher?.setAttribute('aria-expanded', 'false');
  badge.setAttribute('role', 'img');
  backdrop.hidden = badge.hidden = true;
  addStyles(
    root,
    css.replace(/--xdm-/g, () => `--${escapePrefix(prefix)}-`),
  );
  root.append(layer);

  return {
    host,
    layer,
    backdrop,
    dialog,
    guards,
    close,
    body,
    retry,
    launcher,
    setFailed(hasFailed) {
      spinner.hidden = hasFailed;
      retry.hidden = !hasFailed;
      message.textContent = hasFailed ? labels.error : labels.loading;
    },
    setBadge(count) {
      badge.hidden = !count;
      badge.textContent = count > 99 ? '99+' : `${count}`;
      badge.setAttribute('aria-label', labels.badge.replace('{count}', `${count}`));
    },
  };
}
