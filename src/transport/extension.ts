import { check } from '../base/checks';
import { RpcError } from '../base/errors';
import { isFunction } from '../base/kinds';
import { stopAll } from '../base/listen';
import type { Transport } from '../jsonrpc/link';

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

/** A transport over a browser extension's port. It carries JSON values, functions, promises and streams. */
export function extensionTransport(port: ExtensionPort): Transport {
  check(isFunction(port?.onMessage?.addListener), 'port', 'a chrome.runtime port');
  const stops: (() => void)[] = [];

  function subscribe(event: ExtensionEvent, listener: (value: unknown) => void): void {
    event.addListener(listener);
    stops.push(() => event.removeListener(listener));
  }

  return {
    start(link) {
      // The second argument of this event is the port, which must not be taken for `reply`.
      subscribe(port.onMessage, (message) => link.receive(message));
      subscribe(port.onDisconnect, () => {
        const cause =
          (globalThis as ExtensionGlobals).chrome?.runtime?.lastError?.message ?? 'the other side closed it';
        link.close(new RpcError('DISCONNECTED', `The extension port disconnected: ${cause}`));
      });
      link.open();
    },
    send: (text) => port.postMessage(text),
    close() {
      stopAll(stops);
      port.disconnect();
    },
  };
}
