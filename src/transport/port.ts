import { check, checkOptional } from '../base/checks';
import { checkKeys } from '../base/keys';
import { isFunction, isString } from '../base/values';
import { stopAll } from '../base/signals';
import { noop } from '../base/promises';
import type { Transport } from '../core/transport';
import { endpointOf, type PortLike } from './endpoint';
import { openPipe, type Pipe } from './pipe';
import { claimChannel, onChannel } from './port-channel';
import { watchPort, type PortWatcher } from './port-watcher';

function plainTransport(port: PortLike): Transport {
  const stops: (() => void)[] = [];
  const sendText = (text: string): void => port.postMessage(text);
  const sendObject = (text: string): void => port.postMessage(JSON.parse(text));
  // Our own requests take the form in which the other side last spoke.
  let sendInKind = sendObject;
  return {
    start(link) {
      stops.push(claimChannel(port));
      link.open();
      const watcher = watchPort(port, link);
      stops.push(
        watcher.stop,
        endpointOf(port).listen((data) => {
          watcher.noteMessage();
          sendInKind = isString(data) ? sendText : sendObject;
          link.receive(data, sendInKind);
        }, noop),
      );
    },
    send: (text) => sendInKind(text as string),
    close: () => stopAll(stops),
  };
}

/** Each side says `hello` and answers one with `welcome`, so it does not matter who listens first. */
function peerTransport(port: PortLike, channel?: string): Transport {
  const endpoint = channel === undefined ? endpointOf(port) : onChannel(endpointOf(port), channel);
  let stops: (() => void)[];
  let watcher: PortWatcher;
  let pipe: Pipe;
  let isOpen = false;
  return {
    carries: 'clone',
    start(link) {
      stops = [claimChannel(port, channel)];
      watcher = watchPort(port, link);
      stops.push(watcher.stop);
      pipe = openPipe(endpoint, link, ({ type }) => {
        watcher.noteMessage();
        link.log('received', type);
        if (type === 'hello') pipe.signal('welcome');
        if (type === 'hello' || (type === 'welcome' && !isOpen)) {
          isOpen = true;
          link.open();
        } else if (type === 'bye') {
          isOpen = false;
          link.disconnect('the other side was destroyed');
        }
      });
      pipe.signal('hello');
    },
    send: (message, transfer) => pipe.send(message, transfer),
    flush: () => pipe.flush(),
    wake: () => watcher.wake(),
    close() {
      stopAll(stops);
      pipe.end();
    },
  };
}

/**
 * A transport over a MessagePort, a Worker, a worker's `self`, or Node's `worker_threads`.
 * Closing it leaves the port open and the worker running.
 *
 * @param options `plain` talks to any other JSON-RPC implementation, with no handshake and only JSON values. It sends
 * objects at first, and then text or objects as the other side last did. `channel`, the same on both sides, lets several
 * pairs of peers share the port.
 */
export function portTransport(port: PortLike, options?: { plain?: boolean; channel?: string }): Transport {
  // A window is refused because nothing here checks origins.
  check(
    isFunction(port?.postMessage) && !('closed' in port),
    'port',
    'a MessagePort or a worker (for a window, use Rpc)',
  );
  const { plain, channel } = options ?? {};
  checkKeys(options ?? {}, ['plain', 'channel']);
  checkOptional({ channel }, 'string', ['channel']);
  check(!plain || channel == null, 'channel', 'used without "plain", since other libraries know none');
  return plain ? plainTransport(port) : peerTransport(port, channel ?? undefined);
}
