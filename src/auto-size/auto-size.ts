import { later } from '../base/promises';
import { createMeasurer } from './content/measure';
import { createScrollbar, PATIENCE } from './scrollbar';
import { isAnimating, watchLayout } from './triggers';

// Off screen, animation frames stop but timers go on, and layout still reads true.
const OFF_SCREEN_DELAY = 100;
// Milliseconds that the first height may be waited for. The host keeps the site's placeholder meanwhile.
const START_UP = 2000;
// An app that has yet to render measures its body's margins at most.
const EMPTY_PAGE = 16;

export interface HeightRequest {
  height: number;
  /** A better height will follow, once the frame has this one. */
  tentative?: true;
}

export interface AutoSize {
  /** Measures soon. For a resize of the frame, which an off-screen guest is not told of. */
  refresh(): void;
  stop(): void;
}

/** Reports the content's height now and at each change, at most once a frame. Needs the body to exist. */
export function startAutoSize(report: (request: HeightRequest) => void): AutoSize {
  const measurer = createMeasurer();
  const triggers = watchLayout(schedule);
  const scrollbar = createScrollbar(triggers.ignoreMutations);
  let reported: number | undefined;
  const startUpEnds = performance.now() + START_UP;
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
    const { height } = measurement;
    const isStarting = reported === undefined && performance.now() < startUpEnds;
    if (isStarting && measurement.needed <= EMPTY_PAGE) lookAgain();
    else if (isStarting && measurement.hasSuspects && height !== innerHeight) {
      report({ height, tentative: true });
      lookAgain();
    } else if (height !== reported) {
      reported = height;
      report(measurement.isProbe ? { height, tentative: true } : { height });
    }
  }

  // Not a frame from now, since the host shows nothing until then; but after the code that awaited the connection.
  schedule();
  later(() => frame && update());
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
