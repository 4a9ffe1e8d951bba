/*
 * The code that site owners paste. The build minifies it to one line and checks three rules:
 * - ES5 syntax, for tag managers.
 * - No ampersand and no angle bracket, which content systems escape. Hence the nested ifs.
 * - At most 1,000 bytes.
 */
import type { QueueEntry, QueueState, Stub } from './queue';

interface Policy {
  createScriptURL(url: string): string;
}

type Page = Window & Record<string, Stub> & { trustedTypes: { createPolicy(name: string, rules: Policy): Policy } };

export function snippet(window: Page, document: Document, namespace: string, src: string, integrity?: string): void {
  // The minifier can shorten a name of our own.
  var AnyObject = Object;
  // An element with this id shows up as an inherited global, not an own one.
  var existing = AnyObject(!window.hasOwnProperty(namespace) || window[namespace]);
  var state: QueueState = { v: 1, q: [] };
  // A snippet run late, by a tag manager, has no currentScript to take the nonce from.
  var nonce = AnyObject(document.currentScript || document.querySelector('script[nonce]')).nonce;
  var loading: HTMLScriptElement | 0;
  var retries = 3;
  if (existing._xdm) return;

  function load(): void {
    if (loading) return;
    var script = (loading = document.createElement('script'));

    function fail(): void {
      if (state.run || script != loading) return;
      loading = 0;
      if (retries) {
        retries--;
        addEventListener('online', load, { once: true });
      }
      var error: Error & { code?: string } = Error('Cannot load ' + src);
      error.code = 'LOAD_FAILED';
      state.q = state.q.filter(function (entry: QueueEntry) {
        // Listeners stay for the retry, and so does what the site has said of the visitor and the launchers.
        var kept = /^ *((error)|ready|on|configure|reset|hide|show) *$/i.exec(entry[0][0] as string);
        entry[2](error);
        if (kept) if (kept[2]) Promise.resolve(error).then(entry[0][1] as () => void);
        return kept;
      });
    }

    // `load` fires after the script has run, so it is a failure only if the script never called defineSdk.
    setTimeout((script.onload = script.onerror = fail), 15000);
    script.nonce = nonce;
    try {
      script.src = src;
      // eslint-disable-next-line @typescript-eslint/no-unused-vars -- ES5 needs the binding
    } catch (forbidden) {
      // The page enforces Trusted Types and does not list our policy. The timer lets its listeners be queued first.
      setTimeout(fail);
    }
    // An empty one asks for CORS alone.
    if (integrity != null) {
      script.integrity = integrity;
      script.crossOrigin = '';
    }
    document.head.append(script);
  }

  function stub(): Promise<unknown> {
    var args = arguments;
    var promise = new Promise(function (resolve, reject) {
      state.q.push([args, resolve, reject]);
    });
    (state.run || load)();
    promise.catch(AnyObject);
    return promise;
  }

  try {
    src = window.trustedTypes.createPolicy('xdm-sdk', { createScriptURL: String }).createScriptURL(src);
    // eslint-disable-next-line @typescript-eslint/no-unused-vars -- ES5 needs the binding
  } catch (unsupported) {
    // No Trusted Types here, or a page that does not list our policy.
  }
  (window[namespace] = AnyObject.defineProperties(stub as Stub, AnyObject.getOwnPropertyDescriptors(existing)))._xdm =
    state;
  load();
}
