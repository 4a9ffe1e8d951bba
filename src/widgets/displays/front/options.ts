import { check, checkKeys } from '../../../base/checks';
import { isObject, isString, type Fields } from '../../../base/values';
import { version } from '../../../base/version';
import { isValidCss } from '../../../dom/css';
import type { Display } from '../../definition';
import type { SdkParts } from '../../seam';
import type { CreateOverlay, Labels, Settings } from '../seam';
import { install } from './install';

/** The options of every mode. */
export interface DisplayOptions {
  /** Pixels, or any CSS length, such as `'40rem'`. */
  width?: number | string;
  /** `false` keeps it out of the browser's top layer, so that a wallet or a bank's challenge can show above it. */
  topLayer?: boolean;
  /** `false` leaves out the title bar, for a guest that draws its own. A visitor can still close it. */
  header?: boolean;
  /** Your colour. The site's own `--<namespace>-accent` wins. */
  accent?: string;
  labels?: Labels;
}

/** The options of `modal`. Its default width is 560. */
export interface ModalOptions extends DisplayOptions {
  /** For a guest that does not size itself. Default 560. */
  height?: number | string;
  /** `false` keeps it open on a click beside it. Its button and Escape still close it. */
  closeOnBackdrop?: boolean;
}

/** The options of `drawer`. Its default width is 420. */
export interface DrawerOptions extends DisplayOptions, Pick<ModalOptions, 'closeOnBackdrop'> {
  /** Default `'end'`, which is the right in left-to-right text. */
  side?: 'start' | 'end';
}

/** The options of `launcher`. Its panel's default width is 380. */
export interface LauncherOptions extends DisplayOptions, Pick<ModalOptions, 'height'> {
  /** The button's text. Default: the frame's `title`. */
  label?: string;
  /** SVG path data, of any size. It is filled if the path is closed, and otherwise drawn as a line. */
  icon?: string;
  /** A round button with no text. `label` names it. */
  round?: boolean;
  /** Keeps the panel open across page loads in the tab, except on a phone. This uses `sessionStorage`. */
  remember?: boolean;
}

const MODES = {
  modal: [560, 'height closeOnBackdrop'],
  drawer: [420, 'side closeOnBackdrop'],
  launcher: [380, 'height label icon round remember'],
} as const;

const isText = (value: unknown): value is string => isString(value) && !!value.trim();

function checkObject(options: unknown, name: string, known: string): asserts options is Fields {
  check(isObject(options), name, 'an object');
  checkKeys(options, known.split(' '), `${name}.`);
}

function readLength(value: unknown, name: string): string {
  const [, number, unit] = /^\s*([\d.]+)\s*([a-z%]*)\s*$/i.exec(`${value}`) ?? [];
  const length = number ? number + (unit || 'px') : `${value}`;
  // Inside `calc()`, keywords such as `auto` are not valid.
  const isLength = (number ? +number > 0 : length.includes('(')) && isValidCss('width', `calc(${length})`);
  check(isLength, name, 'a number of pixels, or a length such as "40rem"');
  return length;
}

export function readSettings(mode: Settings['mode'], options: unknown = {}): Settings {
  const [defaultWidth, ownOptions] = MODES[mode];
  checkObject(options, mode, `width topLayer header accent labels ${ownOptions}`);
  const { width = defaultWidth, height = 560, side = 'end', label, labels = {}, accent, icon, ...flags } = options;
  check(side === 'start' || side === 'end', 'side', '"start" or "end"');
  check(label === undefined || isText(label), 'label', 'a text');
  check(!accent || (isText(accent) && isValidCss('color', accent)), 'accent', 'a CSS colour, such as "#6d28d9"');
  check(!icon || /^\s*m[\w\s.,+-]+$/i.test(`${icon}`), 'icon', 'the "d" of an SVG path');
  for (const [key, flag = true] of Object.entries(flags)) check(flag === !!flag, key, 'true or false');
  checkObject(labels, 'labels', 'close loading error retry badge');
  for (const [key, text] of Object.entries(labels)) check(text == null || isText(text), `labels.${key}`, 'a text');
  return { ...options, mode, side, width: readLength(width, 'width'), height: readLength(height, 'height') };
}

/** With no `createOverlay`, the fetched engine brings it. */
export function createDisplay(mode: Display['mode'], options?: object, createOverlay?: CreateOverlay): Display {
  return { ...readSettings(mode, options), version, install: (sdk: SdkParts) => install(sdk, createOverlay) };
}
