import { listen } from '../base/signals';

/** Runs `task` once the document is parsed: now, if it is. Returns a canceller. */
export function whenParsed(task: () => void): () => void {
  if (document.readyState === 'loading') return listen(document, 'DOMContentLoaded', task);
  task();
  return () => {};
}
