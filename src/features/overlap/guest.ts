/*
 * The guest's half of `overlap`. While layers need room, the host draws the frame over the site instead of growing it.
 * For a menu the frame only gets taller. For a modal dialog it covers the screen, and the content is moved back to where
 * the widget was. If the host refuses or gives up, the frame grows until those layers have closed.
 */
import { noop } from '../../base/promises';
import { isDark } from '../../dom/override';
import type { Layer } from '../layers/find';
import { boundsOf, fillsViewport, paintedParts } from '../layers/painted';
import type { Room } from '../size/room';
import { keepContentInPlace } from './offset';
import type { Outline, OverlapRequest, Screen } from './protocol';

// A list with no background has one painted part for each line. Past this many, the parts share one outline.
const MOST_OUTLINES = 4;

export interface Overlap {
  /** Whether layers may be drawn over the site now. */
  isOn(): boolean;
  /** Whether the frame covers the screen, or is about to. The content cannot be measured then. */
  isCovering(): boolean;
  /** Known while the frame is over the site. */
  screen(): Screen | undefined;
  /** Asks for what `room` needs. Returns whether the frame may keep the content's height. */
  update(room: Room, contentHeight?: number): boolean;
  giveUp(): void;
  /** The host has said where the screen is. `null` means that it has put the frame back. */
  setScreen(screen: Screen | null): void;
  /** The visitor has pressed the site. */
  dismiss(): void;
  stop(): void;
}

export interface OverlapOptions {
  isAllowed(): boolean;
  send(request: OverlapRequest | null): void;
  onChange(): void;
  /** The frame is about to cover the screen. */
  onCover(): void;
}

function outlinesOf({ source, box, isNotice }: Layer): Outline[] {
  const parts = paintedParts(isNotice ? source : box);
  return (parts.length > MOST_OUTLINES ? [parts] : parts.map((part) => [part])).map((group) => {
    const { left, top, width, height } = boundsOf(group);
    const radius = parseFloat(getComputedStyle(group[0] as Element).borderBottomLeftRadius) || 0;
    return [left, top, width, height, radius].map((length) => Math.round(length * 4) / 4) as Outline;
  });
}

export function createOverlap({ isAllowed, send, onChange, onCover }: OverlapOptions): Overlap {
  let request: OverlapRequest | null = null;
  let screen: Screen | undefined;
  let covered: Screen | undefined;
  let layers: Layer[] = [];
  let hasGivenUp = false;
  let isOffset = false;
  let removeOffset = noop;

  const isOn = (): boolean => !hasGivenUp && (!!request || isAllowed());

  function ask(next: OverlapRequest | null): void {
    if (JSON.stringify(next) !== JSON.stringify(request)) send(next);
    if (!next) screen = undefined;
    request = next;
  }

  /** This follows the viewport's size and not the host's message, so the offset is painted together with the resize. */
  function followViewport(): void {
    const place = covered;
    const isWholeScreen =
      !!place &&
      Math.abs(innerWidth - place.right + place.left) < 2 &&
      Math.abs(innerHeight - place.bottom + place.top) < 2;
    const isOwnSize = !!place && Math.abs(innerWidth - place.width) < 2 && Math.abs(innerHeight - place.height) < 2;
    removeOffset();
    isOffset = isWholeScreen && (!!request?.backdrop || !isOwnSize);
    if (place && isOffset) removeOffset = keepContentInPlace(place, layers);
    else if (!request?.backdrop) covered = undefined;
  }

  return {
    isOn,
    isCovering: () => isOffset || !!request?.backdrop,
    screen: () => screen,
    update({ height, backdrop, transient, needsProbe, isPointerDown }, contentHeight) {
      layers = transient;
      if (!height && !backdrop && !transient.length) hasGivenUp = false;
      if (isPointerDown) return !!request;
      const wanted = Math.max(height, request?.height ?? 0, needsProbe ? innerHeight : 0);
      // Over the site, growing the frame moves nothing, so the probe adds a pixel.
      const probed = needsProbe && wanted === innerHeight ? wanted + 1 : wanted;
      const needsRoom =
        (height || needsProbe || (request?.height && transient.length)) && probed > (contentHeight ?? Infinity);
      if (backdrop && !request?.backdrop && !isOffset) onCover();
      if (isOn() && backdrop)
        ask({ outlines: transient.flatMap(outlinesOf), backdrop, isDark: isDark(document.documentElement) });
      else if (isOn() && needsRoom && (transient.length || request))
        ask({ outlines: transient.flatMap(outlinesOf), height: probed });
      else ask(null);
      followViewport();
      return !!request;
    },
    giveUp() {
      hasGivenUp = true;
      onChange();
    },
    setScreen(place) {
      if (!request) return;
      screen = place ?? undefined;
      if (!place) [hasGivenUp, request] = [true, null];
      else if (request.backdrop) covered = place;
      onChange();
    },
    dismiss: () => pressOutside(layers),
    stop: () => removeOffset(),
  };
}

const PRESS = ['pointerdown', 'mousedown', 'pointerup', 'mouseup', 'click'];

/**
 * A press on the site never reaches the frame, so a menu would stay over the site. This gives it the press that closes
 * it.
 */
export function pressOutside(layers: Layer[]): void {
  const menus = layers.filter(({ isAnchored }) => isAnchored);
  if (!menus.length) return;
  const [clientX, clientY] = [innerWidth - 1, innerHeight - 1];
  const corner = document.elementFromPoint(clientX, clientY) as HTMLElement | null;
  // MUI listens on a clear backdrop of its own.
  const target = corner && !corner.firstChild && fillsViewport(corner) ? corner : document.body;
  const init = {
    bubbles: true,
    cancelable: true,
    composed: true,
    clientX,
    clientY,
    detail: 1,
    pointerType: 'mouse',
    view: window,
  };
  for (const type of PRESS) target.dispatchEvent(new PointerEvent(type, init));
  // A native popover ignores events that a script dispatches.
  for (const { box } of menus) if (box.popover === 'auto' && box.matches(':popover-open')) box.hidePopover();
}
