/*
 * How a guest finds the height that its frame should have.
 *
 * 1. triggers.ts says that layout may have changed. At most once a frame, and never on a still page, all below runs.
 * 2. features/layers/ says what room the open dialogs, menus and notices need.
 * 3. content/ measures the page. Boxes that follow the viewport, such as `100vh`, are let go of for the moment, or the
 *    frame could never shrink. The height ends at the lowest edge of what is visible and not fixed.
 * 4. request.ts asks the host for the greater of the two. Where only a resize can tell whether a box follows the
 *    viewport, it asks for one pixel less first. damper.ts sees that the frame rests.
 * 5. scrollbar.ts lets the page scroll if the frame does not follow.
 *
 * Styles are only ever overridden by animations, so the page's DOM is never touched.
 */
import { later } from '../../base/promises';
import { createTimer } from '../../base/signals';
import { isAnimating } from '../../dom/floating';
import { createMeasurer } from './content/measure';
import { watchInput } from './input';
import type { HeightRequest } from './protocol';
import { createRequester } from './request';
import { NO_ROOM, type FindRoom, type Room } from './room';
import { createScrollbar, RESIZE_TIMEOUT } from './scrollbar';
import { watchLayout } from './triggers';

// Off screen, animation frames stop but timers go on, and layout still reads true.
const OFF_SCREEN_DELAY = 100;

// Under `display: none` everything measures zero. Showing the frame resizes it, which starts a measurement.
const isRendered = (): boolean => !!(innerWidth && document.body && document.documentElement.getClientRects().length);

/**
 * Reports the height now and at each change. Needs the body to exist. Returns what to call when the host has resized the
 * frame, which an off-screen guest is not told of.
 */
export function startAutoSize(
  report: (request: HeightRequest) => void,
  signal: AbortSignal,
  findRoom?: FindRoom,
): () => void {
  let hasContentChanged = true;
  let frame = 0;
  let measuredAt = '';
  const updateIn = createTimer(update, signal);
  const followUpIn = createTimer(() => schedule(), signal);
  const checkSizeIn = createTimer(scheduleIfResized, signal);
  const request = createRequester(report);
  const measurer = createMeasurer(() => triggers.revision(), signal);
  const triggers = watchLayout(schedule, signal);
  const scrollbar = createScrollbar(signal);
  const input = watchInput(schedule, signal);
  const canGrow = (): boolean => !scrollbar.isShown();
  const withRoom = findRoom?.({ triggers, input, signal, canGrow, onChange: schedule, freeze: measurer.freeze });

  function schedule(contentChanged?: boolean): void {
    hasContentChanged ||= !!contentChanged;
    if (frame) return;
    frame = requestAnimationFrame(update);
    updateIn(OFF_SCREEN_DELAY);
  }

  function scheduleIfResized(): void {
    if (measuredAt !== `${innerWidth} ${innerHeight}`) schedule();
  }

  /** Returns whether time alone may change the result. */
  function sizeFrame(room: Room, isAnimated: boolean): boolean {
    const content = scrollbar.without(() => measurer.measure(!hasContentChanged && !isAnimated, room));
    hasContentChanged = false;
    triggers.watch(new Set([...content.outerElements, ...room.boxes]));
    const needs = room.isFoundElsewhere?.(content.height) ? NO_ROOM : room;
    if (room.holdsStill) return false;
    const isHeldBack = request(
      content,
      needs,
      `${input.pressedAt()} ${innerWidth}`,
      isAnimated || input.isPointerDown(),
    );
    return scrollbar.update(content.needed) || isHeldBack;
  }

  function measure(room: Room): void {
    const isAnimated = isAnimating(document) || !!room.isMoving;
    const isUndecided = !room.isCovering && sizeFrame(room, isAnimated);
    measuredAt = `${innerWidth} ${innerHeight}`;
    if (isAnimated) schedule(true);
    followUpIn(isUndecided || room.isUndecided ? RESIZE_TIMEOUT : undefined);
  }

  function update(): void {
    if (signal.aborted) return;
    cancelAnimationFrame(frame);
    updateIn();
    [frame, measuredAt] = [0, ''];
    // Asked once, since after a measurement the answer costs a layout.
    const canMeasure = isRendered();
    if (canMeasure && withRoom) return withRoom(measure);
    if (canMeasure) measure(NO_ROOM);
    // Changes that nothing read would keep their elements in memory.
    triggers.takeChanges();
  }

  // The host shows nothing until the first height, so it is sent in a microtask, after code that awaited `ready`.
  schedule();
  later(() => frame && update());
  return () => {
    scheduleIfResized();
    // The host's message can arrive before the browser has resized the frame.
    checkSizeIn(RESIZE_TIMEOUT);
  };
}
