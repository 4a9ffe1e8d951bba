import { check } from '../base/checks';
import { RpcError } from '../base/errors';
import { listen, onAbort } from '../base/signals';
import { isFunction } from '../base/values';
import type { Transport } from '../core/link';
import { checkBytes } from '../core/options';

interface ExtensionEvent {
  addListener(listener: (value: unknown) => void): void;
  removeListener(listener: (value: unknown) => void): void;
}

/** A port from `chrome.runtime.connect` or `onConnect`. */
export interface ExtensionPort {
  postMessage(message: unknown): void;
  disconnect(): void;
  readonly onMessage: ExtensionEvent;
  readonly onDisconnect: ExtensionEvent;
}

interface ExtensionGlobals {
  chrome?: { runtime?: { lastError?: { message?: string } } };
}

// Chrome's, less room for its own framing.
const CAP = 64 * 1024 * 1024 - 1024;

/** A transport over a browser extension's port. It carries JSON values, functions, promises and streams. */
export function extensionTransport(port: ExtensionPort): Transport {
  check(isFunction(port?.onMessage?.addListener), 'port', 'a chrome.runtime port');
  const life = new AbortController();

  function subscribe(event: ExtensionEvent, listener: (value: unknown) => void): void {
    event.addListener(listener);
    onAbort(life.signal, () => event.removeListener(listener));
  }

  return {
    start(link) {
      const close = (cause: string): void =>
        link.close(new RpcError('DISCONNECTED', `The extension port disconnected: ${cause}`));
      // The second argument of this event is the port, which must not be taken for `reply`.
      subscribe(port.onMessage, (message) => link.receive(message));
      subscribe(port.onDisconnect, () =>
        close((globalThis as ExtensionGlobals).chrome?.runtime?.lastError?.message ?? 'the other side closed it'),
      );
      // The browser closes the ports of a page that it keeps for Back, and tells only the other end.
      const onShow = ({ persisted }: PageTransitionEvent): unknown =>
        persisted && close('the page was in the back/forward cache');
      if ('onpageshow' in globalThis) listen(globalThis, 'pageshow', onShow, life.signal);
      link.open();
    },
    send(text) {
      checkBytes(text as string, CAP, 'an extension port', JSON.stringify);
      port.postMessage(text);
    },
    close() {
      life.abort();
      port.disconnect();
    },
  };
}
