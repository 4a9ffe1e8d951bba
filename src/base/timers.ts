const LONGEST_TIMER = 2 ** 31 - 1;
const GRACE = 20;
const LONGEST_GRACE = 1000;

const globals = globalThis as { document?: EventTarget & { prerendering?: boolean } };

/** A page that the browser loads ahead of the visitor gets no frames from other sites, so its time does not count. */
export const isPrerendering = (): boolean => !!globals.document?.prerendering;

/**
 * Runs `expire` a little after `delay`, and returns a canceller. A thread that was blocked wakes to
 * an overdue timer and to the answer that arrived meanwhile; the grace lets the answer go first.
 * `expire` gets the time before the grace: only what was due by then has had its chance.
 */
export function timeoutWithGrace(delay: number, expire: (cutoff: number) => void): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;

  function start(): void {
    const due = performance.now() + delay;
    timer = setTimeout(
      () => {
        const now = performance.now();
        timer = setTimeout(() => expire(now), Math.min(now - due + GRACE, LONGEST_GRACE));
      },
      Math.min(delay, LONGEST_TIMER),
    );
  }

  if (isPrerendering()) globals.document?.addEventListener('prerenderingchange', start);
  else start();
  return () => {
    globals.document?.removeEventListener('prerenderingchange', start);
    clearTimeout(timer);
  };
}
