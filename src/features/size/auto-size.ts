/*
 * How a guest finds the height that its frame should have.
 *
 * 1. triggers.ts says that layout may have changed. At most once a frame, and never on a still page, all below runs.
 * 2. layers/ finds the open dialogs, menus and notices, and the room that they need. That room only grows until they
 *    close, and never during a press. Once the frame has it, each is put in the visitor's view. Meanwhile their scripts
 *    are shielded from our resizing.
 * 3. content/ measures the page. Boxes that follow the viewport, such as `100vh`, are let go of for the moment, or the
 *    frame could never shrink. The height ends at the lowest edge of what is visible and not fixed.
 * 4. The host is asked for the greater of the two. Where only a resize can tell whether a box follows the viewport,
 *    it is asked for one pixel less first.
 *    If the host allows, overlap/ has the layers' room drawn over the site instead. damper.ts sees that the frame rests.
 * 5. scrollbar.ts lets the page scroll if the frame does not follow. scrolls.ts finishes a scroll that came too early.
 *
 * Styles are only ever overridden by animations, so the page's DOM is never touched.
 */
import { later, noop } from '../../base/promises';
import { stopAll } from '../../base/signals';
import { createLayers } from '../layers/layers';
import type { ResizeDeferrer } from '../layers/quirks/deferred-resize';
import { completeScrolls } from '../layers/quirks/scroll-into-view';
import { createOverlap, type Overlap } from '../overlap/guest';
import type { OverlapRequest } from '../overlap/protocol';
import type { Reveal } from '../scroll/protocol';
import { createMeasurer } from './content/measure';
import { watchInput } from './input';
import { createRequester, type HeightRequest } from './request';
import { NO_ROOM, type Room } from './room';
import { createScrollbar, RESIZE_TIMEOUT } from './scrollbar';
import { isAnimating, watchLayout } from './triggers';

// Off screen, animation frames stop but timers go on, and layout still reads true.
const OFF_SCREEN_DELAY = 100;

export interface AutoSize {
  /** Measures soon. For a resize of the frame, which an off-screen guest is not told of. */
  refresh(): void;
  readonly overlap: Pick<Overlap, 'setScreen' | 'dismiss'>;
  hasOpenLayer(): boolean;
  stop(): void;
}

/** What auto-size needs of the connection. */
export interface Host {
  resize(request: HeightRequest): void;
  reveal: Reveal;
  overlap(request: OverlapRequest | null): void;
  allowsOverlap(): boolean;
  /** Whether a resize moves the frame's top too, as in an overlay. */
  movesOnResize(): boolean;
}

// Under `display: none` everything measures zero. Showing the frame resizes it, which starts a measurement.
const isRendered = (): boolean => !!(innerWidth && document.body && document.documentElement.getClientRects().length);

/**
 * Reports the height now and at each change. Needs the body to exist. With no `resizeDeferrer`, it leaves layers alone.
 */
export function startAutoSize(host: Host, resizeDeferrer?: ResizeDeferrer): AutoSize {
  let contentChangedSinceMeasure = true;
  let frame = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let followUp: ReturnType<typeof setTimeout> | undefined;
  let lateResize: ReturnType<typeof setTimeout> | undefined;
  let measuredAt = '';
  const request = createRequester(host.resize);
  const measurer = createMeasurer();
  const triggers = watchLayout(schedule);
  const scrollbar = createScrollbar();
  const { reveal } = host;
  const canGrow = (): boolean => !scrollbar.isShown();
  const input = watchInput((path) => layers?.notePress(path), schedule);
  const overlap = createOverlap({
    isAllowed: () => host.allowsOverlap() && canGrow(),
    send: host.overlap,
    onChange: schedule,
    onCover: measurer.freeze,
  });
  const layers =
    resizeDeferrer && createLayers({ triggers, input, resizeDeferrer, overlap, canGrow, onChange: schedule, reveal });
  const stops = [
    resizeDeferrer ? completeScrolls(reveal) : noop,
    ...[triggers, input, layers, overlap, measurer, scrollbar].map((part) => part?.stop ?? noop),
  ];

  function schedule(contentChanged?: boolean): void {
    contentChangedSinceMeasure ||= !!contentChanged;
    if (frame) return;
    frame = requestAnimationFrame(update);
    timer = setTimeout(update, OFF_SCREEN_DELAY);
  }

  function unschedule(): void {
    cancelAnimationFrame(frame);
    clearTimeout(timer);
    frame = 0;
  }

  function scheduleIfResized(): void {
    if (measuredAt !== `${innerWidth} ${innerHeight}`) schedule();
  }

  /** Returns whether time alone may change the result. */
  function sizeFrame(room: Room, isAnimated: boolean): boolean {
    const content = scrollbar.without(() => measurer.measure(!contentChangedSinceMeasure && !isAnimated, room));
    contentChangedSinceMeasure = false;
    triggers.watch(new Set([...content.outerElements, ...room.boxes]));
    const isOverlapping = overlap.update(room, content.height);
    if (room.isPointerDown && (room.transient.length || host.movesOnResize())) return false;
    const [needs, cause] = [isOverlapping ? NO_ROOM : room, `${input.pressedAt()} ${innerWidth}`];
    const isHeldBack = request(content, needs, cause, isAnimated || input.isPointerDown());
    return scrollbar.update(content.needed) || isHeldBack;
  }

  function measure(room: Room): void {
    const isAnimated = isAnimating(document) || room.isMoving;
    if (room.backdrop || overlap.isCovering()) overlap.update(room);
    const isUndecided = !overlap.isCovering() && sizeFrame(room, isAnimated);
    measuredAt = `${innerWidth} ${innerHeight}`;
    if (isAnimated) schedule(true);
    clearTimeout(followUp);
    if (isUndecided || room.isUndecided) followUp = setTimeout(() => schedule(), RESIZE_TIMEOUT);
  }

  function update(): void {
    unschedule();
    measuredAt = '';
    // Asked once, since after a measurement the answer costs a layout.
    const canMeasure = isRendered();
    if (canMeasure && layers) return layers.during(measure);
    if (canMeasure) measure(NO_ROOM);
    // Changes that nothing read would keep their elements in memory.
    triggers.takeChanges();
  }

  // The host shows nothing until the first height, so it is sent in a microtask, after code that awaited `ready`.
  schedule();
  later(() => frame && update());
  return {
    refresh() {
      scheduleIfResized();
      // The host's message can arrive before the browser has resized the frame.
      clearTimeout(lateResize);
      lateResize = setTimeout(scheduleIfResized, RESIZE_TIMEOUT);
    },
    overlap,
    hasOpenLayer: () => !!layers?.hasOpen(),
    stop() {
      unschedule();
      for (const pending of [followUp, lateResize]) clearTimeout(pending);
      stopAll(stops);
    },
  };
}
