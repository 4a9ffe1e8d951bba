import { check } from '../../base/checks';
import { isObject, isString } from '../../base/kinds';
import type { Display } from '../../embed/display';

/** The words that the host draws. */
export interface Labels {
  close?: string;
  loading?: string;
  error?: string;
  retry?: string;
  /** Read out with a launcher's badge. `{count}` stands for the number. */
  badge?: string;
}

/** The options of every mode. */
export interface DisplayOptions {
  /** Pixels, or a length such as `'40rem'`. */
  width?: number | string;
  /** `false` keeps it out of the browser's top layer, so that a wallet or a bank's challenge can show above it. */
  topLayer?: boolean;
  labels?: Labels;
}

/** The options of `modal`. Its default width is 560. */
export interface ModalOptions extends DisplayOptions {
  /** For a guest that does not size itself. Default 560. */
  height?: number | string;
}

/** The options of `drawer`. Its default width is 420. */
export interface DrawerOptions extends DisplayOptions {
  /** Default `'end'`, which is the right in left-to-right text. */
  side?: 'start' | 'end';
}

/** The options of `launcher`. Its panel's default width is 380. */
export interface LauncherOptions extends ModalOptions {
  /** The button's text. Default: the frame's `title`. */
  label?: string;
}

export interface Settings {
  mode: Display['mode'];
  width: string;
  height: string;
  side: string;
  label: string | undefined;
  topLayer: boolean;
  labels: Required<Labels>;
}

const MODES = {
  modal: { width: 560, options: ['height'] },
  drawer: { width: 420, options: ['side'] },
  launcher: { width: 380, options: ['height', 'label'] },
};

const LABELS: Required<Labels> = {
  close: 'Close',
  loading: 'Loading…',
  error: 'This could not be loaded.',
  retry: 'Try again',
  badge: '{count} unread',
};

function checkKeys(options: object, name: string, known: string[]): void {
  check(isObject(options as unknown), name, 'an object');
  for (const key of Object.keys(options)) check(known.includes(key), `${name}.${key}`, `one of ${known.join(', ')}`);
}

function readLength(value: unknown, name: string): string {
  const [, number, unit = 'px'] = /^\s*([\d.]+)\s*(px|r?em|ch|vw|vh)?\s*$/i.exec(`${value}`) ?? [];
  check(Number(number) > 0, name, 'a number of pixels, or a length such as "40rem"');
  return number + unit;
}

function readText(value: unknown, name: string): string {
  check(isString(value) && value.trim(), name, 'a text');
  return value;
}

export function readSettings(mode: Display['mode'], options: LauncherOptions & DrawerOptions = {}): Settings {
  checkKeys(options, mode, ['width', 'topLayer', 'labels', ...MODES[mode].options]);
  const { width = MODES[mode].width, height = 560, side = 'end', label, topLayer = true, labels = {} } = options;
  check(side === 'start' || side === 'end', 'side', '"start" or "end"');
  check(typeof topLayer === 'boolean', 'topLayer', 'true or false');
  checkKeys(labels, 'labels', Object.keys(LABELS));
  const texts = Object.entries(LABELS).map(([key, text]) => [
    key,
    readText(labels[key as keyof Labels] ?? text, `labels.${key}`),
  ]);
  return {
    mode,
    side,
    topLayer,
    width: readLength(width, 'width'),
    height: readLength(height, 'height'),
    label: label === undefined ? label : readText(label, 'label'),
    labels: Object.fromEntries(texts),
  };
}
