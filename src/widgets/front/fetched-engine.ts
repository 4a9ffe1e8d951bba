/* The lazy form's source of an engine: when it is needed, and what the page hears if it does not come. */
import { callSite } from '../../base/errors';
import { noop } from '../../base/promises';
import { createTimer, listen, onAbort } from '../../base/signals';
import { USES_EARLY_FRAMES, USES_LAZY } from '../../base/uses';
import { whenNear } from '../../dom/layout';
import { whenParsed } from '../../dom/tree';
import { createPageObserver, emitAt, findDeclared, typedName } from '../declared';
import { isPlaceholder, showFailureNote } from '../failure-note';
import { findName } from '../names';
import type { EngineSource, Front, StartEngine } from '../seam';
import { makeEarlyFrame } from './early-frame';

// Milliseconds between tries for a container. They double, and then stop.
const FIRST_WAIT = 2000;
const LONGEST_WAIT = 130_000;

/** Fetches the engine when a declared container is due to mount. */
function watchContainers(
  { prefix, widgets, early, announce }: Front,
  fetchEngine: (widget?: string) => Promise<void>,
  prepare: (container: Element) => void,
  signal: AbortSignal,
): void {
  const observe = createPageObserver(prefix, scan);
  const known = new Map<Element, AbortController>();

  function follow(container: Element, { signal }: AbortController): void {
    const typed = typedName(container, prefix);
    const name = findName(widgets, typed);
    const definition = widgets[`${name}`];
    const tryIn = createTimer(tryAgain, signal);
    let wait = FIRST_WAIT;

    function tryAgain(): void {
      fetchEngine().catch(() => tryIn((wait *= 2) < LONGEST_WAIT ? wait : undefined));
    }

    function onDue(): void {
      prepare(container);
      fetchEngine(name).catch((error: unknown) => {
        emitAt(container, prefix, 'error', { name: typed, error });
        announce(error);
        if (signal.aborted) return;
        // A page that shows has taken the place of the fallback, and cannot reach the site.
        if (isPlaceholder(container) || early.get(container)?.isShown)
          showFailureNote(container, definition ?? {}, tryAgain, signal);
        listen(window, 'online', tryAgain, signal);
        tryIn(wait);
      });
    }

    // A frame that is already there is loading, and its guest is waiting for us.
    if (USES_LAZY && definition?.lazy && !container.querySelector('iframe')) whenNear(container, onDue, signal);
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
    /** The widgets that wait for this try. */
    const waiters = new Set<string>();
    const fetchOnce = loadOnce(async () => {
      const start = await load();
      waiting.abort();
      provide(start);
    });

    function fetchEngine(name?: string): Promise<void> {
      const fetching = fetchOnce();
      if (!name || waiters.has(name)) return fetching;
      const reportPhase = front.startReports(name);
      waiters.add(name);
      fetching.then(
        () => reportPhase('engine'),
        (error) => {
          waiters.delete(name);
          reportPhase('engine', error);
          callSite(front.widgets[name]?.onError, error);
        },
      );
      return fetching;
    }

    // A command may unmount the container, and the parser may have yet to reach a frame of the site's in it.
    function prepare(container: Element): void {
      const make = (): void => afterCommands(() => signal.aborted || makeEarlyFrame(front, container));
      if (container.nextSibling) make();
      else whenParsed(make, signal);
    }

    watchContainers(front, fetchEngine, USES_EARLY_FRAMES ? prepare : noop, signal);
    return { fetchEngine, fetchDialog };
  };
