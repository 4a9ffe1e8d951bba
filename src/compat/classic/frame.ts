import { listen } from '../../base/signals';
import { isObject } from '../../base/values';
import type { FrameConfig } from '../../connection/config';
import type { FrameProps } from '../../connection/frame';
import { partsOf } from '../../connection/rpc';
import type { ResizeConfig } from '../../features/size/protocol';
import type { RpcApi } from '../options';

const AXES = ['width', 'height'] as const;
type Axis = (typeof AXES)[number];

function isStyled({ style }: FrameProps, axis: Axis): boolean {
  return isObject(style) ? style[axis] != null : new RegExp(`(^|;)\\s*${axis}\\s*:`, 'i').test(style ?? '');
}

/** Whether a stylesheet sizes this frame by its own class or id. A theme's rules for every frame do not count. */
function hasOwnRule(iframe: HTMLIFrameElement, axis: Axis): boolean {
  const names = ['class', 'id'].flatMap((name) => iframe.getAttributeNode(name) ?? []);
  if (!names.length) return false;
  const named = getComputedStyle(iframe)[axis];
  for (const name of names) iframe.removeAttributeNode(name);
  const unnamed = getComputedStyle(iframe)[axis];
  for (const name of names) iframe.setAttributeNode(name);
  return named !== unnamed;
}

/** Old code reads the frame's size in the line after it has set one of these, which is too soon for an observer. */
function afterEachAssignment(iframe: HTMLIFrameElement, task: () => void): void {
  const prototype: object = Object.getPrototypeOf(iframe);
  for (const name of [...AXES, 'className']) {
    Object.defineProperty(iframe, name, {
      configurable: true,
      get: () => Reflect.get(prototype, name, iframe),
      set(value) {
        Reflect.set(prototype, name, value, iframe);
        task();
      },
    });
  }
}

/**
 * For a host that could be an xdm.js program, which sizes its frame by `iframe.height` or by a class. An inline style
 * would override both, yet attributes alone lose to a theme's `iframe { height: auto }`. So the inline style copies the
 * attributes, unless the frame has a rule of its own.
 */
export function sizeAsClassic(rpc: object, config: FrameConfig & ResizeConfig, api?: RpcApi): void {
  const {
    role: { iframe },
    life: { signal },
  } = partsOf(rpc);
  // xdm.js had none of these.
  const isNewer = [api?.methods, config.resize, config.lazy, config.iframe].some((option) => option !== undefined);
  if (!iframe || isNewer || !(api?.local || api?.remote)) return;
  const { style } = iframe;
  const axes = AXES.filter((axis) => !isStyled(config.props ?? {}, axis));
  const copied = { width: style.width, height: style.height };
  iframe.width ||= '100%';

  const copyAttributes = (): void => {
    // If another script has set an inline size since, that stays.
    for (const axis of axes.filter((one) => style[one] === copied[one] && !style.getPropertyPriority(one))) {
      style[axis] = '';
      if (!hasOwnRule(iframe, axis)) style[axis] = iframe[axis].replace(/\d$/, '$&px');
      copied[axis] = style[axis];
    }
    observer.takeRecords();
  };
  const observer = new MutationObserver(copyAttributes);
  observer.observe(iframe, { attributeFilter: [...AXES, 'class', 'id'] });
  afterEachAssignment(iframe, copyAttributes);
  copyAttributes();
  // Its container, or a stylesheet, may not have been there yet.
  listen(iframe, 'load', copyAttributes, signal);
}
