/* The lazy form's source of an engine: when it is needed, and what the page hears if it does not come. */
import { check, checkOptions } from '../../base/checks';
import { noop } from '../../base/promises';
import { onAbort } from '../../base/signals';
import { whenNear } from '../../dom/layout';
import { createPageObserver, emitAt, findDeclared, typedName } from '../declared';
import { findName } from '../names';
import type { EngineSource, Front } from '../seam';
import { loadEngine } from './load-engine';

/** Where you serve `xdm.engine.min.js`. */
export interface EngineLocation {
  /** Absolute, or relative to your script. */
  src: string | URL;
  /** The file's hash, such as `sha384-…`. It must then be served with CORS. */
  integrity?: string;
}

/** Fetches the engine when a declared container is due to mount. */
function watchContainers(
  { prefix, widgets, announce }: Front,
  fetchEngine: () => Promise<void>,
  signal: AbortSignal,
): void {
  const observe = createPageObserver(prefix, scan);
  const known = new Map<Element, AbortController>();

  function follow(container: Element, { signal }: AbortController): void {
    const name = typedName(container, prefix);
    const onDue = (): unknown =>
      fetchEngine().catch((error: unknown) => {
        emitAt(container, prefix, 'error', { name, error });
        announce(error);
        addEventListener('online', () => fetchEngine().catch(noop), { once: true });
      });
    // A frame that is already there is loading, and its guest is waiting for us.
    if (widgets[`${findName(widgets, name)}`]?.lazy && !container.querySelector('iframe'))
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

export function fetchedEngine(location: EngineLocation): EngineSource {
  check(location?.src, 'engine.src', 'the URL of xdm.engine.min.js');
  checkOptions(location, { src: null, integrity: 'string' }, 'engine.');
  const script = (document.currentScript ?? document.querySelector('script[nonce]')) as HTMLScriptElement | null;
  const { href } = new URL(location.src, (document.currentScript && script?.src) || document.baseURI);

  return (front, provide) => {
    const waiting = new AbortController();
    let loading: Promise<void> | undefined;
    const fetchEngine = (): Promise<void> =>
      (loading ??= loadEngine(href, location.integrity, script?.nonce).then(
        (start) => {
          waiting.abort();
          provide(start);
        },
        (error: unknown) => {
          loading = undefined;
          throw error;
        },
      ));
    watchContainers(front, fetchEngine, waiting.signal);
    return fetchEngine;
  };
}
