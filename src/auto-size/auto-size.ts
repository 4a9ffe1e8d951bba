import { createMeasurer } from './measure';
import { createScrollbar, PATIENCE } from './scrollbar';
import { isAnimating, watchLayout } from './triggers';

// Off screen, animation frames stop but timers go on, and layout still reads true.
const OFF_SCREEN_DELAY = 100;

export interface AutoSize {
  /** Measures soon. For a resize of the frame, which an off-screen guest is not told of. */
  refresh(): void;
  stop(): void;
}

/** Reports the content's height now and at each change, at most once a frame. Needs the body to exist. */
export function startAutoSize(report: (height: number) => void): AutoSize {
  const measurer = createMeasurer();
  const triggers = watchLayout(schedule);
  const scrollbar = createScrollbar(triggers.ignoreMutations);
  let reported: number | undefined;
  let disturbed = true;
  let frame = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let followUp: ReturnType<typeof setTimeout> | undefined;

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

  function lookAgain(): void {
    clearTimeout(followUp);
    followUp = setTimeout(() => schedule(), PATIENCE);
  }

  function update(): void {
    unschedule();
    // Under `display: none` everything measures zero. Being shown resizes the frame, which brings us back.
    if (!innerWidth || !document.body || !document.documentElement.getClientRects().length) return;
    const animating = isAnimating();
    const measurement = scrollbar.without(() => measurer.measure(!disturbed && !animating));
    disturbed = false;
    triggers.watch(measurement.landmarks);
    if (animating) schedule(true);
    if (scrollbar.update(measurement.needed)) lookAgain();
    if (measurement.height !== reported) report((reported = measurement.height));
  }

  schedule();
  return {
    refresh() {
      schedule();
      // The host's word can arrive before the new size does.
      lookAgain();
    },
    stop() {
      unschedule();
      clearTimeout(followUp);
      triggers.stop();
      measurer.restore();
      scrollbar.restore();
    },
  };
}
