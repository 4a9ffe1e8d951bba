/*
 * A script places its menu in the very event that opens it, and the frame can grow only later. Many never place it
 * again. So from a press on a control that opens one until the frame has grown, scripts are told of the room to come.
 */
import { noop } from '../../../base/promises';
import { listen, stopAll } from '../../../base/signals';
import { replaceMember } from '../../../dom/override';
import { screenHeight } from '../measure-layer';

const OPENERS = '[aria-haspopup]:not([aria-haspopup=false]),[role=combobox]';
const PRESSES = ['pointerdown', 'click', 'keydown'];
// Milliseconds. Enough to render a menu and resize the frame.
const LONGEST_OVERRIDE = 500;

export interface ViewportOverride {
  /** Runs `task` with the true sizes. It gets the viewport's height as scripts have been told it. */
  withRealViewport<T>(task: (reportedHeight: number) => T): T;
  /** Gives scripts the real height again. */
  end(): void;
  stop(): void;
}

/** Makes each way of reading the viewport's height give `height`. Returns the undo. */
function reportViewportHeight(height: number): () => void {
  const readings: [object | null, string][] = [
    [window, 'innerHeight'],
    [document.documentElement, 'clientHeight'],
    [visualViewport, 'height'],
  ];
  const undo = readings.map(([owner, name]) => (owner ? replaceMember(owner, name, height) : noop));
  return () => stopAll(undo);
}

export function overrideViewportOnPress(
  canGrow: () => boolean,
  isPointerDown: () => boolean,
  onExpiry: () => void,
): ViewportOverride {
  let reportedHeight = 0;
  let restoreViewport = noop;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function end(): void {
    clearTimeout(timer);
    restoreViewport();
    reportedHeight = 0;
  }

  function onPress(event: Event): void {
    const opener = (event.composedPath() as Element[]).find((target) => target.matches?.(OPENERS));
    if (!opener || !canGrow()) return;
    end();
    reportedHeight = Math.max(innerHeight, Math.ceil(opener.getBoundingClientRect().bottom + screenHeight()));
    restoreViewport = reportViewportHeight(reportedHeight);
    expireSoon();
  }

  function expireSoon(): void {
    timer = setTimeout(() => {
      // The frame does not grow until the press is over.
      if (isPointerDown()) return expireSoon();
      end();
      onExpiry();
    }, LONGEST_OVERRIDE);
  }

  const stops = [end, ...PRESSES.map((type) => listen(window, type, onPress, true))];
  return {
    withRealViewport(task) {
      restoreViewport();
      const result = task(reportedHeight || innerHeight);
      if (reportedHeight) restoreViewport = reportViewportHeight(reportedHeight);
      return result;
    },
    end,
    stop: () => stopAll(stops),
  };
}
