/*
 * How a guest finds the height that its frame should have.
 *
 * 1. triggers.ts says that layout may have changed. At most once a frame, and never on a still page, all below runs.
 * 2. layers/ finds the open dialogs and menus, and the room that they need. That room only grows until they close.
 *    Once the frame has it, each is put in the visitor's view. Meanwhile their scripts are shielded from our resizing.
 * 3. content/ measures the page. Boxes that follow the viewport, such as `100vh`, are let go of for the moment, or the
 *    frame could never shrink. The height ends at the lowest edge of what is visible and not fixed.
 * 4. The host is asked for the greater of the two. Where only a resize can tell whether a box follows the viewport,
 *    it is asked for one pixel less first.
 * 5. scrollbar.ts lets the page scroll if the frame does not follow. scrolls.ts finishes a scroll that came too early.
 *
 * Styles are only ever overridden by animations, so the page's DOM is never touched.
 */
import { later } from '../base/promises';
import type { Reveal } from '../dom/reveal';
import { PATIENCE } from './ceiling';
import { createMeasurer } from './content/measure';
import { createLayers, type Room } from './layers/layers';
import { createRequester, type HeightRequest } from './request';
import { createScrollbar } from './scrollbar';
import { completeScrolls } from './scrolls';
import { isAnimating, watchLayout } from './triggers';

// Off screen, animation frames stop but timers go on, and layout still reads true.
const OFF_SCREEN_DELAY = 100;

export interface AutoSize {
  /** Measures soon. For a resize of the frame, which an off-screen guest is not told of. */
  refresh(): void;
  stop(): void;
}

// Under `display: none` everything measures zero. Being shown resizes the frame, which brings us back.
const isRendered = (): boolean => !!(innerWidth && document.body && document.documentElement.getClientRects().length);

/** Reports the height now and at each change. Needs the body to exist. */
export function startAutoSize(report: (request: HeightRequest) => void, reveal: Reveal): AutoSize {
  let disturbed = true;
  let frame = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let followUp: ReturnType<typeof setTimeout> | undefined;
  let lateResize: ReturnType<typeof setTimeout> | undefined;
  let measuredAt = '';
  const request = createRequester(report);
  const measurer = createMeasurer();
  const triggers = watchLayout(schedule);
  const scrollbar = createScrollbar();
  const layers = createLayers({
    trees: triggers.trees,
    canGrow: () => !scrollbar.isShown(),
    onChange: schedule,
    reveal,
  });

  const restoreScrolls = completeScrolls(reveal);

  function schedule(contentChanged?: boolean): void {
    disturbed ||= !!contentChanged;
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

  function measure(room: Room): void {
    const animating = isAnimating(document) || room.isMoving;
    const content = scrollbar.without(() => measurer.measure(!disturbed && !animating, room));
    disturbed = false;
    measuredAt = `${innerWidth} ${innerHeight}`;
    triggers.watch(new Set([...content.landmarks, ...room.boxes]));
    if (animating) schedule(true);
    const undecided = [scrollbar.update(content.needed), request(content, room), room.isUndecided];
    clearTimeout(followUp);
    if (undecided.includes(true)) followUp = setTimeout(() => schedule(), PATIENCE);
  }

  function update(): void {
    unschedule();
    measuredAt = '';
    if (isRendered()) layers.during(measure);
  }

  // Not a frame from now, since the host shows nothing until then; but after the code that awaited the connection.
  schedule();
  later(() => frame && update());
  return {
    refresh() {
      scheduleIfResized();
      // The host's word can arrive before the new size does.
      clearTimeout(lateResize);
      lateResize = setTimeout(scheduleIfResized, PATIENCE);
    },
    stop() {
      unschedule();
      for (const pending of [followUp, lateResize]) clearTimeout(pending);
      restoreScrolls();
      for (const part of [triggers, layers, measurer, scrollbar]) part.stop();
    },
  };
}
