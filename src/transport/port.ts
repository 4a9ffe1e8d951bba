import { check } from '../base/checks';
import { RpcError } from '../base/errors';
import { isFunction, isString } from '../base/kinds';
import { listen, stopAll } from '../base/listen';
import type { Link, Transport } from '../jsonrpc/link';
import { onPortMessage, type PortLike } from './endpoint';
import { openPipe, type Pipe } from './pipe';

/** Reports what little a port tells of its own end. Browsers tell nothing once a worker has loaded. */
function watchPort(port: PortLike, link: Link): (() => void)[] {
  const stops = ['close', 'exit'].map((type) => listen(port, type, () => link.close()));
  // On a Node worker, listening for errors would swallow them.
  if ('onerror' in port) {
    stops.push(
      listen(port, 'error', (event: Event) => {
        if (!('message' in event)) link.close(new RpcError('LOAD_FAILED', 'The worker did not load. Check its URL.'));
      }),
    );
  }
  return stops;
}

function plainTransport(port: PortLike): Transport {
  const stops: (() => void)[] = [];
  const sendText = (text: string): void => port.postMessage(text);
  const sendObject = (text: string): void => port.postMessage(JSON.parse(text));
  // Our own requests take the form in which the other side last spoke.
  let sendInKind = sendObject;
  return {
    start(link) {
      link.open();
      stops.push(
        ...watchPort(port, link),
        onPortMessage(port, (data) => {
          sendInKind = isString(data) ? sendText : sendObject;
          link.receive(data, sendInKind);
        }),
      );
    },
    send: (text) => sendInKind(text as string),
    close: () => stopAll(stops),
  };
}

/** Each side says `hello` and answers one with `welcome`, so it does not matter who listens first. */
function peerTransport(port: PortLike): Transport {
  let stops: (() => void)[];
  let pipe: Pipe;
  let isOpen = false;
  return {
    carries: 'clone',
    start(link) {
      stops = watchPort(port, link);
      pipe = openPipe(port, link, ({ type }) => {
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
 * @param options `plain` talks to any other JSON-RPC implementation: no handshake, JSON values only.
 */
export function portTransport(port: PortLike, options?: { plain?: boolean }): Transport {
  // A window is refused because nothing here checks origins.
  check(
    isFunction(port?.postMessage) && !('closed' in port),
    'port',
    'a MessagePort or a worker (for a window, use Rpc)',
  );
  return options?.plain ? plainTransport(port) : peerTransport(port);
}
