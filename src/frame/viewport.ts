import { listen, stopAll } from '../base/listen';
import { watchSize } from '../dom/observe';
import { readPixels } from './resize';

/** The part of the frame that the visitor can see, in the guest's own pixels. All zero when none is. */
export interface Viewport {
  top: number;
  left: number;
  width: number;
  height: number;
}

export interface ScrollTarget {
  /** Pixels from the top of the frame. */
  top: number;
  behavior?: 'auto' | 'instant' | 'smooth';
}

/** Brings a point in the frame to the top of the host's view. */
export function scrollToPoint(iframe: HTMLIFrameElement, target?: ScrollTarget): void {
  const offset = Math.min(readPixels(target?.top, 'top'), iframe.clientHeight) + iframe.clientTop;
  const { style } = iframe;
  const { scrollMarginTop } = style;
  // With a margin, the browser handles nested scrollers and a sticky header's scroll-padding for us.
  style.scrollMarginTop = `${-offset}px`;
  iframe.scrollIntoView({ behavior: target?.behavior });
  style.scrollMarginTop = scrollMarginTop;
}

/** Reports the visible part now and whenever it changes, at most once a frame. Returns a stopper. */
export function followViewport(iframe: HTMLIFrameElement, report: (viewport: Viewport) => void): () => void {
  let last = '';
  // The observer does the clipping against every scrolling ancestor.
  const intersections = new IntersectionObserver((entries) => {
    const { intersectionRect: visible, boundingClientRect: frame } = entries.pop() as IntersectionObserverEntry;
    const inside = (offset: number): number => (visible.height && visible.width ? Math.max(0, Math.round(offset)) : 0);
    const viewport: Viewport = {
      top: inside(visible.top - frame.top - iframe.clientTop),
      left: inside(visible.left - frame.left - iframe.clientLeft),
      width: inside(visible.width),
      height: inside(visible.height),
    };
    const key = Object.values(viewport).join();
    if (key !== last) report(viewport);
    last = key;
  });
  // It speaks up only at thresholds, but always when it starts observing.
  const refresh = (): void => {
    intersections.disconnect();
    intersections.observe(iframe);
  };
  // Scroll events do not leave a shadow root.
  const stops = [
    listen(window, 'scroll', refresh, true),
    listen(iframe.getRootNode(), 'scroll', refresh, true),
    listen(window, 'resize', refresh),
    watchSize([iframe, document.body], refresh),
    () => intersections.disconnect(),
  ];
  refresh();
  return () => stopAll(stops);
}
