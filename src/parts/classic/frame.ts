import { isObject } from '../../base/kinds';
import type { FrameProps } from '../../frame/create';
import type { Part } from '../../rpc/plan';

function isStyled({ style }: FrameProps, axis: string): boolean {
  return isObject(style) ? style[axis] != null : new RegExp(`(^|;)\\s*${axis}\\s*:`, 'i').test(style ?? '');
}

/**
 * The frame that xdm.js made, for a host that could be one of its programs: it does not scroll, and it is sized by
 * attributes, so that a stylesheet or `iframe.height` can size it again. List it after the role.
 */
export const classicFrame: Part = ({ api, config, role }) => {
  const iframe = role?.iframe;
  const props = config.props ?? {};
  // xdm.js had none of these. A widget of `defineSdk` always has `lazy`.
  const isNewer = [api.methods, config.resize, config.lazy, config.iframe].some((option) => option !== undefined);
  if (!iframe || isNewer || !(api.local || api.remote)) return;
  iframe.width ||= '100%';
  iframe.scrolling ||= 'no';
  // An attribute takes pixels or a percentage alone.
  for (const axis of ['width', 'height'] as const)
    if (!isStyled(props, axis) && /^[\d.]+(px|%)?$/.test(iframe[axis])) iframe.style[axis] = '';
};
