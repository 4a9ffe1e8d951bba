/*
 * Draws a frame over the site. As a manual popover it keeps its page and its focus, and escapes every clip and transform.
 * A placeholder keeps its room, and a clip path lets through all of the site but the widget's box and its layers.
 * Beneath the frame, an underlay paints what that path cuts off: a menu's shadow, or a backdrop over the site's header.
 */
import { onAbort, restartable } from '../../base/signals';
import { isDark } from '../../dom/layout';
import { cancelScrollingOn, lockPage } from '../../dom/scroll-lock';
import { ancestorsOf } from '../../dom/tree';
import {
  borrowStyles,
  createBox,
  createPlaceholder,
  drawDialog,
  drawMenus,
  raise,
  setStyles,
  type Styles,
  type Surface,
  type VisibleBox,
} from './draw';
import type { OverlapRequest, ScreenPlace } from './protocol';
import { cornersOf, findVisiblePart, viewportElement, type Edges } from './visible-part';

/** Takes away all that a site or a popover gives a box. They are longhands, since each gets its own value back. */
const bareStyles = (): Styles =>
  Object.fromEntries([
    ...['top', 'right', 'bottom', 'left'].flatMap((side) =>
      [`margin-${side}`, `padding-${side}`, `border-${side}-width`].map((name) => [name, 0]),
    ),
    ...['transform', 'translate', 'box-shadow', 'transition-property', 'animation-name'].map((name) => [name, 'none']),
    ...Object.entries({ right: 'auto', bottom: 'auto', 'transform-origin': '0 0', 'background-color': 'transparent' }),
  ]);

/** The top layer escapes the filters and the opacity of all above it, so the frame takes them along. */
function effectsOn(iframe: HTMLElement): Styles {
  const styles = [...ancestorsOf(iframe), document.body, document.documentElement].map((one) => getComputedStyle(one));
  // A shadow follows the outline of the box that has it.
  const filters = styles.map(({ filter }) => filter).filter((filter) => !/^none$|drop-shadow/.test(filter));
  return {
    filter: filters.join(' ') || 'none',
    opacity: `${styles.reduce((product, { opacity }) => product * +opacity, 1)}`,
  };
}

const isSameBox = (one: DOMRect, other: DOMRect): boolean =>
  (['left', 'top', 'width', 'height'] as const).every((side) => Math.abs(one[side] - other[side]) < 1);

const scrolls = (element: Element): boolean =>
  /auto|scroll/.test(getComputedStyle(element).overflowY) && element.scrollHeight > element.clientHeight;

/**
 * Gives the function that draws a request, or nothing if this browser or this page does not allow it. `onLost` says that it
 * no longer does. Either way, `signal` puts the frame back.
 */
export function liftFrame(
  iframe: HTMLIFrameElement,
  onScreen: (screen: ScreenPlace) => void,
  onLost: (mayLiftAgain?: boolean) => void,
  signal: AbortSignal,
): ((request: OverlapRequest) => void) | undefined {
  const before = iframe.getBoundingClientRect();
  // `offsetWidth` is rounded.
  const scale = Math.abs(before.width - iframe.offsetWidth) < 1 ? 1 : before.width / iframe.offsetWidth;
  const isRotated = Math.abs(before.height - scale * iframe.offsetHeight) > 2;
  const isSupported = 'showPopover' in iframe && 'checkVisibility' in iframe;
  if (!isSupported || iframe.popover || !iframe.offsetHeight || isRotated || iframe.ownerDocument !== document) return;

  const zoom = iframe.currentCSSZoom ?? 1;
  const isInPageFlow = ancestorsOf(iframe).every(
    (one) => !/fixed|sticky/.test(getComputedStyle(one).position) && !scrolls(one),
  );
  const [pageEnd, pageWidth] = [viewportElement().scrollHeight, innerWidth];
  const { paddingLeft, paddingTop, paddingRight, paddingBottom } = getComputedStyle(iframe);
  const [padLeft = 0, padTop = 0, padRight = 0, padBottom = 0] = [
    paddingLeft,
    paddingTop,
    paddingRight,
    paddingBottom,
  ].map(parseFloat);
  const placeholder = createPlaceholder(iframe);
  const underlay = createBox({ 'pointer-events': 'none' });
  const [setFrameStyles, restoreFrame] = borrowStyles(iframe);
  const surface: Surface = { placeholder, underlay, setFrameStyles, isDark: isDark(iframe) };
  const locking = restartable(signal);
  let isLocked = false;
  let request: OverlapRequest = { outlines: [] };
  let flowHeight = iframe.style.height;
  let visible: Edges | undefined;
  let drawnFor = '';
  let sentScreen = '';
  let frame = 0;

  const innerWidthOf = (outerWidth: number, box: HTMLElement): number =>
    outerWidth - (box.offsetWidth - box.clientWidth) - padLeft - padRight;

  function end(): void {
    cancelAnimationFrame(frame);
    iframe
      .getAnimations({ subtree: true })
      .forEach((animation) => (animation.effect as KeyframeEffect).pseudoElement && animation.cancel());
    iframe.removeAttribute('popover');
    restoreFrame();
    placeholder.remove();
  }

  function lock(isWanted: boolean): void {
    if (isWanted === isLocked) return;
    const locked = locking();
    isLocked = isWanted;
    if (!isLocked) return;
    lockPage(locked);
    cancelScrollingOn([document], locked);
  }

  function place(styles: Styles, width: number, height: number): void {
    setFrameStyles({ ...styles, 'min-width': width, 'max-width': width, 'min-height': height, 'max-height': height });
    setStyles(underlay, { ...styles, width, height });
  }

  function draw(): void {
    // `resizeIframe` still sets the frame's `height`, which the placeholder must take.
    if (iframe.style.height !== flowHeight) setStyles(placeholder, { height: (flowHeight = iframe.style.height) });
    const outer = placeholder.getBoundingClientRect();
    const { clientWidth, clientHeight } = viewportElement();
    const state = JSON.stringify([outer, clientWidth, clientHeight, request]);
    if (state === drawnFor) return;
    drawnFor = state;

    const [insetLeft, insetTop] = [placeholder.clientLeft + padLeft, placeholder.clientTop + padTop];
    const rect = new DOMRect(outer.left + insetLeft * scale, outer.top + insetTop * scale);
    const inGuest = ({ left, top, right, bottom }: Edges): Edges => ({
      left: (left - rect.left) / scale,
      top: (top - rect.top) / scale,
      right: (right - rect.left) / scale,
      bottom: (bottom - rect.top) / scale,
    });
    const width = innerWidthOf(outer.width / scale, placeholder);
    const height = placeholder.clientHeight - padTop - padBottom;
    const screen: ScreenPlace = {
      ...inGuest({ left: 0, top: 0, right: clientWidth, bottom: clientHeight }),
      width,
      height,
      canScroll: false,
    };
    setStyles(underlay, { 'pointer-events': 'none' });
    const found = findVisiblePart(placeholder, iframe);
    // If hit testing finds none of it, it has scrolled under the site's header, or the site has made it inert.
    visible = found
      ? inGuest(found)
      : outer.top < clientHeight / 2 && visible?.top
        ? { ...visible, top: height }
        : visible;
    if (!visible || (request.backdrop && Math.abs(scale - 1) > 0.01)) return onLost();

    const [x, y] = [Math.max(0, visible.left), Math.max(0, visible.top)];
    const [topRadius, bottomRadius] = cornersOf(placeholder);
    const [across, down] = [Math.min(width, visible.right) - x, Math.max(0, Math.min(height, visible.bottom) - y)];
    const own: VisibleBox = { outline: [x, y, across, down, y ? 0 : topRadius], bottomRadius };
    const tall = Math.min(Math.max(request.height ?? 0, height), height + 2 * innerHeight);
    // An absolute frame scrolls with the page at no delay, but must not make the page longer.
    screen.canScroll = !request.backdrop && isInPageFlow && rect.top + scrollY + tall * scale <= pageEnd;
    // Before the frame changes, since a guest must know where its content goes by the time that its viewport does.
    if (sentScreen !== (sentScreen = JSON.stringify(screen))) onScreen(screen);

    lock(!!request.backdrop);
    if (request.backdrop) {
      place({ position: 'fixed', left: 0, top: 0, scale: '1' }, clientWidth, clientHeight);
      return drawDialog(surface, own, request, screen);
    }
    const [position, fromLeft, fromTop] = screen.canScroll ? ['absolute', scrollX, scrollY] : ['fixed', 0, 0];
    place(
      { position, left: (rect.left + fromLeft) / zoom, top: (rect.top + fromTop) / zoom, scale: `${scale / zoom}` },
      width,
      tall,
    );
    drawMenus(surface, own, request);
  }

  function follow(): void {
    const isThere =
      placeholder.checkVisibility({ visibilityProperty: true, checkVisibilityCSS: true }) &&
      iframe.matches(':popover-open');
    // The placeholder has the width that the frame had, which a new width of the page outdates.
    if (!isThere || innerWidth !== pageWidth) return onLost(isThere);
    frame = requestAnimationFrame(follow);
    draw();
  }

  onAbort(signal, end);
  try {
    // The guest must not see any size but its own and the one that it asked for.
    place(
      { ...bareStyles(), ...effectsOn(iframe), position: 'fixed' },
      innerWidthOf(before.width / scale, iframe),
      iframe.clientHeight - padTop - padBottom,
    );
    iframe.before(placeholder);
    placeholder.append(underlay);
    if (raise(underlay) && raise(iframe) && isSameBox(before, placeholder.getBoundingClientRect())) {
      frame = requestAnimationFrame(follow);
      return (next) => {
        request = next;
        draw();
      };
    }
  } catch {
    // The frame has left the page, or this browser cannot animate a backdrop.
  }
}
