import { check, checkOptions, flagOr, must, type Rules } from '../../../base/checks';
import { USES_CHECKS } from '../../../base/uses';
import { filter, isObject, isString } from '../../../base/values';
import { version } from '../../../base/version';
import { isValidCss } from '../../../dom/layout';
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

const isText = (value: unknown): value is string => isString(value) && !!value.trim();

/** A bare number means pixels. */
export const toLength = (value: unknown): string =>
  `${value}`.replace(/^\s*([\d.]+)\s*([a-z%]*)\s*$/i, (_all, number, unit) => number + (unit || 'px'));

export function isLength(value: unknown): boolean {
  const length = toLength(value);
  // Inside `calc()`, keywords such as `auto` are not valid.
  return (parseFloat(length) > 0 || length.includes('(')) && isValidCss('width', `calc(${length})`);
}

function checkDisplay(mode: Settings['mode'], options: unknown): void {
  const text = must(isText, 'a text');
  const length = must(isLength, 'a number of pixels, or a length such as "40rem"');
  const labels = flagOr({ close: text, loading: text, error: text, retry: text, stay: text, leave: text, badge: text });
  const accent = must(
    (color) => !color || (isText(color) && isValidCss('color', color)),
    'a CSS colour, such as "#6d28d9"',
  );
  const icon = must((path) => /^(\s*m[\w\s.,+-]+)?$/i.test(`${path}`), 'the "d" of an SVG path');
  const rules: Record<typeof mode, Rules> = {
    modal: { height: length, closeOnBackdrop: 'boolean' },
    drawer: {
      side: must((side) => side === 'start' || side === 'end', '"start" or "end"'),
      closeOnBackdrop: 'boolean',
    },
    launcher: { height: length, label: text, icon, round: 'boolean', remember: 'boolean' },
  };
  check(isObject(options), mode, 'an object');
  checkOptions(
    options,
    { width: length, topLayer: 'boolean', header: 'boolean', accent, labels, ...rules[mode] },
    `${mode}.`,
  );
}

const WIDTHS = { modal: 560, drawer: 420, launcher: 380 };

/** With no `createOverlay`, the fetched engine brings it. */
export function createDisplay(
  mode: Display['mode'],
  options: ModalOptions = {},
  createOverlay?: CreateOverlay,
): Display {
  if (USES_CHECKS) checkDisplay(mode, options);
  const size = { width: toLength(options.width ?? WIDTHS[mode]), height: toLength(options.height ?? 560) };
  return {
    ...filter({ ...options }, (_key, value) => value != null),
    ...size,
    mode,
    version,
    install: (sdk: SdkParts) => install(sdk, createOverlay),
  };
}
