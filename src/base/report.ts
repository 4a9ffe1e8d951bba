/** For failures that have no caller to go to. Unlike a rethrow, it never trips the host's `onerror`. */
export function report(error: unknown): void {
  console.error('[xdm]', error);
}

/** For a slip that must not stop the program. */
export function warn(advice: string): void {
  console.warn(`[xdm] ${advice}.`);
}
