/* Reports each phase of one frame once, and in order. */
import type { Report } from '../definition';
import type { Front } from '../seam';

export interface Phases {
  /** A guest may connect before its page has loaded, so this ends the earlier phases too. */
  end(phase: Report['phase']): void;
  /** Fails the phase that is under way. It may still end, if the guest turns up. */
  fail(error: unknown): void;
}

export function followPhases(report: ReturnType<Front['startReports']>): Phases {
  const left: Report['phase'][] = ['frame', 'connect', 'shown'];
  return {
    end: (phase) => left.splice(0, left.indexOf(phase) + 1).forEach((ended) => report(ended)),
    // One that has shown can only fail to connect again.
    fail: (error) => report(left[0] ?? 'connect', error),
  };
}
