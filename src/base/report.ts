/** For failures that have no caller to go to. Unlike a rethrow, it never trips the host's `onerror`. */
export function report(error: unknown): void {
  console.error('[xdm]', error);
}
