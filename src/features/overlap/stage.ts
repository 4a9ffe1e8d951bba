/*
 * For a menu the frame only gets taller. For a modal dialog it covers the screen, and the content is moved back to where
 * the widget was. If the host refuses or gives up, the frame grows until those layers have closed.
 */
import { replaceMember, restartable } from '../../base/signals';
import { hasColor } from '../../dom/css';
import { isDark, overrideStyles, type Override } from '../../dom/layout';
import type { Layer } from '../layers/find';
import { boundsOf, fillsViewport, paintedParts } from '../layers/painted';
import type { SizedPage } from '../size/room';
import type { OverlapStage, StageLink } from './guest';
import type { Outline, OverlapRequest, ScreenPlace } from './protocol';

// A list with no background has one painted part for each line. Past this many, the parts share one outline.
const MOST_OUTLINES = 4;

/**
 * For a frame that covers the screen: lays the page out where the widget was, and leaves the rest clear.
 */
export function keepContentInPlace(
  { left, top, right, width, height }: ScreenPlace,
  layers: Layer[],
  signal: AbortSignal,
): void {
  const { documentElement: root, body } = document;
  const own = getComputedStyle(root);
  // A browser paints the root's background, or else the body's, over the whole viewport. An image can be kept in a box.
  const { backgroundColor } = hasColor(own.backgroundColor) ? own : getComputedStyle(body);
  const inPlace = {
    boxSizing: 'border-box',
    width: `${width}px`,
    height: `${height}px`,
    minHeight: 0,
    margin: `${-top}px ${right - width}px 0 ${-left}px`,
    backgroundColor: 'transparent',
    backgroundImage: `${own.backgroundImage}, linear-gradient(${backgroundColor}, ${backgroundColor})`,
    backgroundRepeat: 'no-repeat',
    backgroundOrigin: 'border-box',
    overflow: 'hidden',
    overscrollBehavior: 'none',
  };
  // Mantine's wrapper has no `left`, and so would start where the content does.
  const wrappers = layers.flatMap(({ fixed }) => (fixed && fillsViewport(fixed) ? fixed : []));
  overrideStyles(signal, [root, inPlace], ...wrappers.map((wrapper): Override => [wrapper, { left: 0 }]));
}

function outlinesOf({ source, box, isNotice }: Layer): Outline[] {
  const parts = paintedParts(isNotice ? source : box);
  return (parts.length > MOST_OUTLINES ? [parts] : parts.map((part) => [part])).map((group) => {
    const { left, top, width, height } = boundsOf(group);
    const radius = parseFloat(getComputedStyle(group[0] as Element).borderBottomLeftRadius) || 0;
    return [left, top, width, height, radius].map((length) => Math.round(length * 4) / 4) as Outline;
  });
}

export function createStage(
  { canGrow, onChange, freeze, signal }: SizedPage,
  { isAllowed, send, putBack }: StageLink,
): OverlapStage {
  let request: OverlapRequest | null = null;
  let screen: ScreenPlace | undefined;
  let covered: ScreenPlace | undefined;
  let layers: Layer[] = [];
  let hasGivenUp = false;
  let isOffset = false;
  const offsetting = restartable(signal);

  const isOn = (): boolean => !hasGivenUp && !document.fullscreenElement && (!!request || (isAllowed() && canGrow()));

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
    const offset = offsetting();
    isOffset = isWholeScreen && (!!request?.backdrop || !isOwnSize);
    if (place && isOffset) keepContentInPlace(place, layers, offset);
    else if (!request?.backdrop) covered = undefined;
  }

  // A browser refuses the full screen to a frame that is a popover.
  const { requestFullscreen } = Element.prototype;
  async function putBackFirst(this: Element, options?: FullscreenOptions): Promise<void> {
    if (request) {
      [hasGivenUp, request, screen] = [true, null, undefined];
      onChange();
      await putBack();
    }
    return requestFullscreen.call(this, options);
  }

  if (document.fullscreenEnabled) replaceMember(Element.prototype, 'requestFullscreen', putBackFirst, signal);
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
      if (backdrop && !request?.backdrop && !isOffset) freeze();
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
  };
}

const PRESS = ['pointerdown', 'mousedown', 'pointerup', 'mouseup', 'click'];

/**
 * A press on the site never reaches the frame, so a menu would stay over the site. This gives it the press that closes
 * it.
 */
function pressOutside(layers: Layer[]): void {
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
