/*
 * A script places its menu in the very event that opens it, and the frame can grow only later. Many never place it
 * again. So from a press on a control that opens one until the frame has grown, scripts are told of the room to come.
 */
import { listen, stopAll } from '../../base/listen';
import { noop } from '../../base/promises';
import { replaceMember } from '../../dom/override';
import { screenHeight } from './survey';

const OPENERS = '[aria-haspopup]:not([aria-haspopup=false]),[role=combobox]';
const PRESSES = ['pointerdown', 'click', 'keydown'];
// Milliseconds. Enough to render a menu and resize the frame.
const LONGEST_PROMISE = 500;

export interface PromiseOfRoom {
  /** Runs `task` with the true sizes. It gets the viewport's height as scripts have been told it. */
  truthfully<T>(task: (believed: number) => T): T;
  /** Ends the promise, if there is one. */
  end(): void;
  stop(): void;
}

/** Makes each way of reading the viewport's height give `height`. Returns the undo. */
function claimViewport(height: number): () => void {
  const readings: [object | null, string][] = [
    [window, 'innerHeight'],
    [document.documentElement, 'clientHeight'],
    [visualViewport, 'height'],
  ];
  const undo = readings.map(([owner, name]) => (owner ? replaceMember(owner, name, height) : noop));
  return () => stopAll(undo);
}

export function promiseRoom(canGrow: () => boolean, isHeld: () => boolean, onExpiry: () => void): PromiseOfRoom {
  let promised = 0;
  let stopClaiming = noop;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function end(): void {
    clearTimeout(timer);
    stopClaiming();
    promised = 0;
  }

  function onPress(event: Event): void {
    const opener = (event.composedPath() as Element[]).find((target) => target.matches?.(OPENERS));
    if (!opener || !canGrow()) return;
    end();
    promised = Math.max(innerHeight, Math.ceil(opener.getBoundingClientRect().bottom + screenHeight()));
    stopClaiming = claimViewport(promised);
    expireSoon();
  }

  function expireSoon(): void {
    timer = setTimeout(() => {
      // The frame does not grow until the press is over.
      if (isHeld()) return expireSoon();
      end();
      onExpiry();
    }, LONGEST_PROMISE);
  }

  const stops = [end, ...PRESSES.map((type) => listen(window, type, onPress, true))];
  return {
    truthfully(task) {
      stopClaiming();
      const result = task(promised || innerHeight);
      if (promised) stopClaiming = claimViewport(promised);
      return result;
    },
    end,
    stop: () => stopAll(stops),
  };
}
