import { RpcError } from '../../base/errors';
import { NativePromise } from '../../base/promises';
import { createTimer, listen } from '../../base/signals';
import { randomId } from '../../base/values';
import { version } from '../../base/version';
import type { StartEngine } from '../seam';

// Milliseconds, as for the snippet's script.
const TIMEOUT = 15_000;

/** One try. `nonce` is the page's, if its CSP has one. */
export function loadEngine(src: string, integrity = '', nonce = ''): Promise<StartEngine> {
  return new NativePromise((resolve, reject) => {
    let script: HTMLScriptElement | null = document.createElement('script');
    let element: HTMLElement = script;
    let found: EngineEventDetail<StartEngine> | undefined;
    const loading = new AbortController();
    // Another vendor's engine may run meanwhile.
    listen(
      document,
      ENGINE_EVENT,
      ({ detail }: CustomEvent) => document.currentScript === script && (found = detail),
      loading.signal,
    );
    createTimer(finish, loading.signal)(TIMEOUT);

    function finish(): void {
      loading.abort();
      element.remove();
      if (found?.version === version) return resolve(found.start);
      const cause = found ? `it is version ${found.version}, not ${version}` : 'it is blocked, altered or too slow';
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

    try {
      // Trusted Types report even a refusal that we catch. With `integrity` the file has CORS, so we go straight to a
      // module.
      if (integrity && 'trustedTypes' in self) loadAsModule();
      else Object.assign(script, { src, onload: finish });
    } catch {
      loadAsModule();
    }
    document.head.append(
      Object.assign(element, { nonce, onerror: finish }, integrity && { integrity, crossOrigin: '' }),
    );
  });
}

/* How the engine's script gives itself to the front that asked for it, with no global. Every release must keep this. */

/** An event on the document. Its `detail` is an `EngineEventDetail`. */
export const ENGINE_EVENT = 'xdm:engine';

export interface EngineEventDetail<Start> {
  version: string;
  start: Start;
}
