const LONGEST_TIMER = 2 ** 31 - 1;
const GRACE = 20;
const LONGEST_GRACE = 1000;

/**
 * Runs `expire` a little after `delay`, and returns a canceller. A thread that was blocked wakes to
 * an overdue timer and to the answer that arrived meanwhile; the grace lets the answer go first.
 * `expire` gets the time before the grace: only what was due by then has had its chance.
 */
export function patientTimeout(delay: number, expire: (cutoff: number) => void): () => void {
  const due = performance.now() + delay;
  let timer = setTimeout(
    () => {
      const now = performance.now();
      timer = setTimeout(() => expire(now), Math.min(now - due + GRACE, LONGEST_GRACE));
    },
    Math.min(delay, LONGEST_TIMER),
  );
  return () => clearTimeout(timer);
}
