import { RpcError } from '../../base/errors';
import { NativePromise } from '../../base/promises';
import { createTimer, listen } from '../../base/signals';
import { randomId } from '../../base/values';
import { isFirefox } from '../../dom/css';
import { whenParsed } from '../../dom/tree';

// Milliseconds, as for the snippet's script.
const TIMEOUT = 15_000;

/** Where you serve `xdm.engine.min.js`. */
export interface EngineLocation {
  /** Absolute, or relative to your script. */
  src: string | URL;
  /** The file's hash, such as `sha384-…`. It must then be served with CORS. */
  integrity?: string;
}

/** Call it while the vendor's script runs. Gives what fetches a late file, whose `version` must be the `expected` one. */
export function createLoader(): <Start>(location: EngineLocation, expected: string) => Promise<Start> {
  const script = (document.currentScript ?? document.querySelector('script[nonce]')) as HTMLScriptElement | null;
  const base = (document.currentScript && script?.src) || document.baseURI;
  const stalled = new Set<unknown>();
  return ({ src, integrity }, expected) => {
    const url = new URL(src, base);
    const start = performance.now();
    // A browser would join a download that has stalled.
    if (stalled.has(src)) url.searchParams.set('retry', randomId());
    return loadFile<never>(url.href, expected, integrity, script?.nonce).finally(
      () => performance.now() - start > TIMEOUT / 2 && stalled.add(src),
    );
  };
}

/** One try. `nonce` is the page's, if its CSP has one. */
function loadFile<Start>(src: string, expected: string, integrity = '', nonce = ''): Promise<Start> {
  return new NativePromise((resolve, reject) => {
    let script: HTMLScriptElement | null = document.createElement('script');
    let element: HTMLElement = script;
    let found: EngineEventDetail<Start> | undefined;
    const loading = new AbortController();
    // Another file, ours or another vendor's, may run meanwhile.
    listen(
      document,
      ENGINE_EVENT,
      ({ detail }: CustomEvent) => document.currentScript === script && found?.version !== expected && (found = detail),
      loading.signal,
    );
    createTimer(finish, loading.signal)(TIMEOUT);

    function finish(): void {
      loading.abort();
      element.remove();
      if (found?.version === expected) return resolve(found.start);
      const cause = found ? `it is version ${found.version}, not ${expected}` : 'it is blocked, altered or too slow';
      reject(new RpcError('LOAD_FAILED', `Cannot load the engine ${src}: ${cause}.`));
    }

    /** Trusted Types allow one policy of our name, and the snippet has it. A module needs none, but it needs CORS. */
    function loadAsModule(): void {
      // A browser never fetches or runs one module's URL twice.
      const href = `${src}#${randomId()}`;
      const onload = (): void => {
        // A module has no `currentScript`.
        script = null;
        import(/* webpackIgnore: true */ /* @vite-ignore */ href).then(finish, finish);
      };
      // `import()` takes no integrity, but it uses what a link has loaded.
      element = Object.assign(document.createElement('link'), { rel: 'modulepreload', href, onload });
    }

    // Once any module has started to load, Firefox ignores the import maps that the page has yet to parse.
    const mustSpareMaps = isFirefox() && document.readyState === 'loading';
    try {
      // Trusted Types report even a refusal that we catch. With `integrity` the file has CORS, so we go straight to a
      // module.
      if (integrity && 'trustedTypes' in self && !mustSpareMaps) loadAsModule();
      else Object.assign(script, { src, onload: finish });
    } catch {
      loadAsModule();
    }
    Object.assign(element, { nonce, onerror: finish }, integrity && { integrity, crossOrigin: '' });
    const add = (): void => document.head.append(element);
    if (mustSpareMaps && element !== script) whenParsed(add, loading.signal);
    else add();
  });
}

/** How a late file gives itself to the front that asked for it, with no global: by an event on the document. Its `detail` is an `EngineEventDetail`. */
export const ENGINE_EVENT = 'xdm:engine';

export interface EngineEventDetail<Start> {
  version: string;
  start: Start;
}
