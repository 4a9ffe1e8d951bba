import { listen, until } from '../../base/signals';
import type { Viewport } from '../../connection/types';
import { watchSize } from '../../dom/layout';

/** The host's pixels for each of the guest's, under any transform or zoom above the frame. */
const scaleOf = (iframe: HTMLIFrameElement, shown: DOMRectReadOnly, axis: 'Width' | 'Height'): number => {
  const [drawn, own] = [axis === 'Width' ? shown.width : shown.height, iframe[`offset${axis}`]];
  // `offsetWidth` and `offsetHeight` are rounded.
  return Math.abs(drawn - own) < 1 ? 1 : drawn / own;
};

/** Scrolls the host to a stretch of the frame, given in the guest's pixels. */
export function scrollToRange(
  iframe: HTMLIFrameElement,
  top: number,
  bottom: number,
  how: ScrollIntoViewOptions,
): void {
  const inFrame = (pixels: number): number => Math.min(pixels, iframe.clientHeight) + iframe.clientTop;
  // A zoom applies to the margins below by itself, and a transform does not.
  const scale = scaleOf(iframe, iframe.getBoundingClientRect(), 'Height') / (iframe.currentCSSZoom ?? 1);
  const { style } = iframe;
  const { scrollMarginTop, scrollMarginBottom } = style;
  // With margins, the browser handles nested scrollers and a sticky header's scroll-padding for us.
  style.scrollMarginTop = `${-inFrame(top) * scale}px`;
  style.scrollMarginBottom = `${(inFrame(bottom) - iframe.offsetHeight) * scale}px`;
  iframe.scrollIntoView(how);
  Object.assign(style, { scrollMarginTop, scrollMarginBottom });
}

/** Reports the visible part now and whenever it changes, at most once a frame. */
export function followViewport(
  iframe: HTMLIFrameElement,
  report: (viewport: Viewport) => void,
  signal: AbortSignal,
): void {
  let last = '';
  // The observer does the clipping against every scrolling ancestor.
  const intersections = new IntersectionObserver((entries) => {
    const { intersectionRect: visible, boundingClientRect: frame } = entries.pop() as IntersectionObserverEntry;
    const [across, down] = [scaleOf(iframe, frame, 'Width'), scaleOf(iframe, frame, 'Height')];
    const inside = (offset: number): number => (visible.height && visible.width ? Math.max(0, Math.round(offset)) : 0);
    const viewport: Viewport = {
      top: inside((visible.top - frame.top) / down - iframe.clientTop),
      left: inside((visible.left - frame.left) / across - iframe.clientLeft),
      width: inside(visible.width / across),
      height: inside(visible.height / down),
    };
    const key = Object.values(viewport).join();
    if (key !== last) report(viewport);
    last = key;
  });
  // An IntersectionObserver reports only at thresholds, but always once when it starts observing.
  const refresh = (): void => {
    intersections.disconnect();
    intersections.observe(iframe);
  };
  // Scroll events do not leave a shadow root.
  for (const root of [window, iframe.getRootNode()]) listen(root, 'scroll', refresh, signal, true);
  listen(window, 'resize', refresh, signal);
  watchSize([iframe, document.body], refresh, signal);
  until(signal, intersections);
  refresh();
}
