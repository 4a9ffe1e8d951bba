/* The lazy form's source of an engine: when it is needed, and what the page hears if it does not come. */
import { noop } from '../../base/promises';
import { onAbort } from '../../base/signals';
import { USES_EARLY_FRAMES, USES_LAZY } from '../../base/uses';
import { whenNear } from '../../dom/layout';
import { whenParsed } from '../../dom/tree';
import { createPageObserver, emitAt, findDeclared, typedName } from '../declared';
import { findName } from '../names';
import type { EngineSource, Front, StartEngine } from '../seam';
import { makeEarlyFrame } from './early-frame';

/** Fetches the engine when a declared container is due to mount. */
function watchContainers(
  { prefix, widgets, announce }: Front,
  fetchEngine: () => Promise<void>,
  prepare: (container: Element) => void,
  signal: AbortSignal,
): void {
  const observe = createPageObserver(prefix, scan);
  const known = new Map<Element, AbortController>();

  function follow(container: Element, { signal }: AbortController): void {
    const name = typedName(container, prefix);
    function onDue(): void {
      prepare(container);
      fetchEngine().catch((error: unknown) => {
        emitAt(container, prefix, 'error', { name, error });
        announce(error);
        addEventListener('online', () => fetchEngine().catch(noop), { once: true });
      });
    }

    // A frame that is already there is loading, and its guest is waiting for us.
    if (USES_LAZY && widgets[`${findName(widgets, name)}`]?.lazy && !container.querySelector('iframe'))
      whenNear(container, onDue, signal);
    else onDue();
  }

  function scan(): void {
    for (const [container, following] of known)
      if ((signal.aborted || !container.isConnected) && known.delete(container)) following.abort();
    if (signal.aborted) return;
    observe(document, true);
    for (const container of findDeclared(prefix).filter((one) => !known.has(one))) {
      const following = new AbortController();
      known.set(container, following);
      follow(container, following);
    }
  }

  scan();
  onAbort(signal, scan);
}

/** Shares one load among all who ask, and tries again after a failure. */
export function loadOnce<T>(load: () => Promise<T>): () => Promise<T> {
  let loading: Promise<T> | undefined;
  return () =>
    (loading ??= load().catch((error: unknown) => {
      loading = undefined;
      throw error;
    }));
}

export const fetchedEngine =
  (load: () => Promise<StartEngine>, fetchDialog?: () => Promise<unknown>): EngineSource =>
  (front, provide, afterCommands) => {
    const waiting = new AbortController();
    const { signal } = waiting;
    const fetchEngine = loadOnce(async () => {
      const start = await load();
      waiting.abort();
      provide(start);
    });

    // A command may unmount the container, and the parser may have yet to reach a frame of the site's in it.
    function prepare(container: Element): void {
      const make = (): void => afterCommands(() => signal.aborted || makeEarlyFrame(front, container));
      if (container.nextSibling) make();
      else whenParsed(make, signal);
    }

    watchContainers(front, fetchEngine, USES_EARLY_FRAMES ? prepare : noop, signal);
    return { fetchEngine, fetchDialog };
  };
