import { check, checkOptions } from '../base/checks';
import { RpcError } from '../base/errors';
import { listen, onAbort } from '../base/signals';
import { timeoutWithGrace } from '../base/timers';
import { isFunction, isString, type AnyFunction } from '../base/values';
import type { Link, Transport } from '../core/link';
import { createPipe, isSignal, PROTOCOL_VERSION, type Pipe } from './pipe';

/** A MessagePort, a Worker, a worker's `self`, or their counterparts in Node's `worker_threads`. */
export interface PortLike {
  postMessage(message: unknown, transfer?: never): void;
}

type NodeEmitter = Record<'on' | 'off', (type: string, listener: AnyFunction) => void>;

// Milliseconds. A worker may throw and still go on to make its peer.
const GRACE = 1000;

const channelsInUse = /* @__PURE__ */ new WeakMap<PortLike, Set<string | undefined>>();

/** Refuses a second peer on one channel of a port, since both would answer every call. */
function claimChannel(port: PortLike, channel: string | undefined, signal: AbortSignal): void {
  const channels = channelsInUse.get(port) ?? new Set();
  check(!channels.has(channel), 'channel', 'different for each pair of peers on a port, or both would answer');
  channelsInUse.set(port, channels.add(channel));
  onAbort(signal, () => channels.delete(channel));
}

/** Node's `Worker` is an EventEmitter. */
function listenToPort(port: PortLike, type: string, listener: (event: never) => void, signal: AbortSignal): void {
  if ('addEventListener' in port) return listen(port, type, listener, signal);
  (port as unknown as NodeEmitter).on(type, listener);
  onAbort(signal, () => (port as unknown as NodeEmitter).off(type, listener));
}

/**
 * Passes on a port's messages, and reports a port that closes or a worker that fails to start. Browsers have no event for
 * a worker that ends later. `onData` says whether the other side has shown itself. Returns what to call when a call waits.
 */
function watchPort(port: PortLike, link: Link, onData: (data: unknown) => boolean, signal: AbortSignal): () => void {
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

  function onMessage(message: MessageEvent): void {
    // An EventEmitter hands over the data itself.
    if (onData('addEventListener' in port ? message.data : message)) hasStarted = true;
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

  onAbort(signal, () => cancelTimer?.());
  listenToPort(port, 'message', onMessage, signal);
  listenToPort(port, 'close', () => link.close(), signal);
  listenToPort(port, 'exit', onExit, signal);
  // Inside a worker the errors are our own side's, and on a Node worker listening would swallow them.
  if ('onerror' in port && 'terminate' in port) listenToPort(port, 'error', onError, signal);
  (port as Partial<MessagePort>).start?.();
  return wake;
}

function plainTransport(port: PortLike): Transport {
  const life = new AbortController();
  const sendText = (text: string): void => port.postMessage(text);
  const sendObject = (text: string): void => port.postMessage(JSON.parse(text));
  // Our own requests take the form in which the other side last spoke.
  let sendInKind = sendObject;
  return {
    start(link) {
      function onData(data: unknown): true {
        sendInKind = isString(data) ? sendText : sendObject;
        link.receive(data, sendInKind);
        return true;
      }

      claimChannel(port, undefined, life.signal);
      link.open();
      watchPort(port, link, onData, life.signal);
    },
    send: (text) => sendInKind(text as string),
    close: () => life.abort(),
  };
}

/**
 * Each side says `hello` and answers one with `welcome`, so it does not matter who listens first. On a `channel`, each
 * message is wrapped in a signal, which a peer on another channel, or on none, ignores.
 */
function peerTransport(port: PortLike, channel?: string): Transport {
  const life = new AbortController();
  let pipe: Pipe;
  let wake: () => void;
  let isOpen = false;

  function post(data: unknown, transfer: Transferable[]): void {
    const message = channel === undefined ? data : { xdm: PROTOCOL_VERSION, type: 'channel', channel, data };
    port.postMessage(message, transfer as never);
  }

  function onData(data: unknown): boolean {
    if (channel === undefined) pipe.onData(data);
    else if (isSignal(data) && data.type === 'channel' && data.channel === channel) pipe.onData(data.data);
    return isOpen;
  }

  return {
    carries: 'clone',
    start(link) {
      claimChannel(port, channel, life.signal);
      pipe = createPipe(post, link, ({ type }) => {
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
      wake = watchPort(port, link, onData, life.signal);
      listenToPort(port, 'messageerror', pipe.onUnreadable, life.signal);
      pipe.signal('hello');
    },
    send: (message, transfer) => pipe.send(message, transfer),
    flush: () => pipe.flush(),
    wake: () => wake(),
    close() {
      life.abort();
      pipe.signal('bye');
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
  checkOptions(options, { plain: null, channel: 'string' });
  check(!plain || channel == null, 'channel', 'used without "plain", since other libraries know none');
  return plain ? plainTransport(port) : peerTransport(port, channel ?? undefined);
}
