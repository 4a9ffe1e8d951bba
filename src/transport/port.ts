import { check, checkKeys, checkOptional } from '../base/checks';
import { RpcError } from '../base/errors';
import { noop } from '../base/promises';
import { listen, stopAll } from '../base/signals';
import { timeoutWithGrace } from '../base/timers';
import { isFunction, isString } from '../base/values';
import type { Link, Transport } from '../core/transport';
import { endpointOf, isSignal, openPipe, PROTOCOL_VERSION, type Endpoint, type Pipe, type PortLike } from './pipe';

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

/* Several peers on one port. */

const inUse = /* @__PURE__ */ new WeakMap<PortLike, (string | undefined)[]>();

/** Refuses a second peer on one channel of a port, since both would answer every call. Returns what gives it up. */
export function claimChannel(port: PortLike, channel?: string): () => void {
  const channels = inUse.get(port) ?? [];
  check(!channels.includes(channel), 'channel', 'different for each pair of peers on a port, or both would answer');
  inUse.set(port, channels);
  channels.push(channel);
  return () => void channels.splice(channels.indexOf(channel), 1);
}

/** Wraps each message in a signal, which a peer on another channel, or on none, ignores. */
export function onChannel(endpoint: Endpoint, channel: string): Endpoint {
  return {
    post: (data, transfer) => endpoint.post({ xdm: PROTOCOL_VERSION, type: 'channel', channel, data }, transfer),
    listen: (onData, onUnreadable) =>
      endpoint.listen((wrapped) => {
        if (isSignal(wrapped) && wrapped.type === 'channel' && wrapped.channel === channel) onData(wrapped.data);
      }, onUnreadable),
  };
}

/**
 * Reports a port that closes, and a worker that fails to start. Browsers have no event for a worker that ends later.
 */
export interface PortWatcher {
  /** A message has come, so the other side did start. */
  noteMessage(): void;
  /** A call waits. */
  wake(): void;
  stop(): void;
}

// A worker may throw and still go on to make its peer.
const GRACE = 1000;

export function watchPort(port: PortLike, link: Link): PortWatcher {
  let hasStarted = false;
  let failure: RpcError | undefined;
  let cancelTimer: (() => void) | undefined;

  function wake(): void {
    if (!failure || hasStarted) return;
    cancelTimer ??= timeoutWithGrace(GRACE, () => {
      cancelTimer = undefined;
      if (!hasStarted) link.fail(failure as RpcError);
    });
  }

  function onError(event: Event | ErrorEvent): void {
    if (!('message' in event))
      return link.close(new RpcError('LOAD_FAILED', 'The worker did not load. Check its URL and its syntax.'));
    failure ??= new RpcError('LOAD_FAILED', `The worker threw before it made its Peer: ${event.message}`);
    wake();
  }

  function onExit(code: number): void {
    const failedToStart = code && !hasStarted;
    link.close(
      failedToStart ? new RpcError('LOAD_FAILED', `The worker exited with ${code} before it spoke.`) : undefined,
    );
  }

  const stops = [listen(port, 'close', () => link.close()), listen(port, 'exit', onExit), () => cancelTimer?.()];
  // Inside a worker the errors are our own side's, and on a Node worker listening would swallow them.
  if ('onerror' in port && 'terminate' in port) stops.push(listen(port, 'error', onError));
  return { noteMessage: () => void (hasStarted = true), wake, stop: () => stopAll(stops) };
}
