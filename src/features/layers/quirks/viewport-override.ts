/*
 * A script places its menu in the very event that opens it, and the frame can grow only later. Many never place it
 * again. So from a press on a control that opens one until the frame has grown, scripts are told of the room to come.
 */
import { createTimer, listen, replaceMember, restartable } from '../../../base/signals';
import { OPENERS, screenHeight } from '../../../dom/floating';

const PRESSES = ['pointerdown', 'click', 'keydown'];
// Milliseconds. Enough to render a menu and resize the frame.
const LONGEST_OVERRIDE = 500;

export interface ViewportOverride {
  /** Runs `task` with the true sizes. It gets the viewport's height as scripts have been told it. */
  withRealViewport<T>(task: (reportedHeight: number) => T): T;
  /** Gives scripts the real height again. */
  end(): void;
}

export function overrideViewportOnPress(
  canGrow: () => boolean,
  mustWait: () => boolean,
  onExpiry: () => void,
  signal: AbortSignal,
): ViewportOverride {
  const overriding = restartable(signal);
  const expireIn = createTimer(expire, signal);
  let reportedHeight = 0;
  let hasWaited = false;

  /** Makes each way of reading the viewport's height give the one that is reported. */
  function override(): void {
    const overridden = overriding();
    replaceMember(window, 'innerHeight', reportedHeight, overridden);
    replaceMember(document.documentElement, 'clientHeight', reportedHeight, overridden);
    replaceMember(visualViewport as object, 'height', reportedHeight, overridden);
  }

  function end(): void {
    expireIn();
    overriding();
    reportedHeight = 0;
  }

  function expire(): void {
    // The frame does not grow until the press is over and the layers' code is there, and then needs its time.
    const isEarly = hasWaited || mustWait();
    hasWaited = mustWait();
    if (isEarly) return expireIn(LONGEST_OVERRIDE);
    end();
    onExpiry();
  }

  function onPress(event: Event): void {
    const opener = (event.composedPath() as Element[]).find((target) => target.matches?.(OPENERS));
    if (!opener || !canGrow()) return;
    end();
    reportedHeight = Math.max(innerHeight, Math.ceil(opener.getBoundingClientRect().bottom + screenHeight()));
    override();
    expireIn(LONGEST_OVERRIDE);
  }

  for (const type of PRESSES) listen(window, type, onPress, signal, true);
  return {
    withRealViewport(task) {
      if (reportedHeight) overriding();
      const result = task(reportedHeight || innerHeight);
      if (reportedHeight) override();
      return result;
    },
    end,
  };
}
