/* The lazy form's source of an engine: when it is needed, and what the page hears if it does not come. */
import { check, checkKeys } from '../../base/checks';
import { noop } from '../../base/promises';
import { escapePrefix } from '../../dom/css';
import { whenNear } from '../../dom/observe';
import { containerChanges, createPageObserver } from '../declared';
import { normalizeName } from '../names';
import type { EngineSource, Front } from '../seam';
import { loadEngine } from './load-engine';

/** Where you serve `xdm.engine.min.js`. */
export interface EngineLocation {
  /** Absolute, or relative to your script. */
  src: string | URL;
  /** The file's hash, such as `sha384-…`. It must then be served with CORS. */
  integrity?: string;
}

/** Fetches the engine when a declared container is due to mount. Returns a stopper. */
function watchContainers({ prefix, widgets, announce }: Front, fetchEngine: () => Promise<void>): () => void {
  const attribute = `data-${prefix}-widget`;
  const observe = createPageObserver(scan);
  const known = new Map<Element, () => void>();
  let isStopped = false;

  function scan(): void {
    if (isStopped) return;
    observe(document, containerChanges(attribute));
    for (const [container, cancel] of known) if (!container.isConnected && known.delete(container)) cancel();
    for (const container of document.querySelectorAll(`[${escapePrefix(attribute)}]`)) {
      if (known.has(container)) continue;
      const name = container.getAttribute(attribute);
      const isLazy = Object.keys(widgets).some(
        (key) => normalizeName(key) === normalizeName(name) && widgets[key]?.lazy,
      );
      const onDue = (): unknown =>
        fetchEngine().catch((error: unknown) => {
          const init = { bubbles: true, composed: true, detail: { name, error } };
          container.dispatchEvent(new CustomEvent(`${prefix}:error`, init));
          announce(error);
          addEventListener('online', () => fetchEngine().catch(noop), { once: true });
        });
      // A frame that is already there is loading, and its guest is waiting for us.
      known.set(container, isLazy && !container.querySelector('iframe') ? whenNear(container, onDue) : (onDue(), noop));
    }
  }

  scan();
  return () => {
    isStopped = true;
    known.forEach((cancel) => cancel());
    known.clear();
  };
}

export function fetchedEngine(location: EngineLocation): EngineSource {
  check(location?.src, 'engine.src', 'the URL of xdm.engine.min.js');
  checkKeys(location, ['src', 'integrity'], 'engine.');
  const script = (document.currentScript ?? document.querySelector('script[nonce]')) as HTMLScriptElement | null;
  const { href } = new URL(location.src, (document.currentScript && script?.src) || document.baseURI);

  return (front, provide) => {
    let loading: Promise<void> | undefined;
    const fetchEngine = (): Promise<void> =>
      (loading ??= loadEngine(href, location.integrity, script?.nonce).then(
        (start) => {
          stopWatching();
          provide(start);
        },
        (error: unknown) => {
          loading = undefined;
          throw error;
        },
      ));
    const stopWatching = watchContainers(front, fetchEngine);
    return fetchEngine;
  };
}
