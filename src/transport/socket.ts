import { check } from '../base/checks';
import { RpcError } from '../base/errors';
import { listen } from '../base/signals';
import { isFunction, isString } from '../base/values';
import type { Transport } from '../core/link';
import { checkBytes } from '../core/options';

/** A browser WebSocket, or one from the `ws` package. */
export interface SocketLike {
  readonly readyState: number;
  send(text: string): void;
  close(): void;
}

const OPEN = 1;
// The default of `ws`. Whoever raises `limits.messageSize` past it has raised their server's too.
const USUAL_CAP = 100 * 1024 * 1024;

/** `ws` emits all that one packet held in one turn, so code that awaits an answer would resume after later messages. */
function schedulerFor(socket: SocketLike): (task: () => void) => void {
  return 'on' in socket && typeof setImmediate === 'function' ? setImmediate : (task) => task();
}

/**
 * Plain JSON-RPC over a WebSocket, one message a frame, to any implementation. Calls made before the
 * socket opens wait. The peer closes when the socket does, and destroying the peer closes the socket.
 */
export function socketTransport(socket: SocketLike): Transport {
  check(isFunction(socket?.send) && 'readyState' in socket, 'socket', 'a WebSocket');
  const life = new AbortController();
  const schedule = schedulerFor(socket);
  let cap = USUAL_CAP;
  return {
    start(link) {
      cap = Math.max(cap, link.messageSize);
      const close = (detail: string): void =>
        link.close(new RpcError('DISCONNECTED', `The socket closed (${detail}).`));
      // A Blob could only be read later, out of order.
      if ('binaryType' in socket && socket.binaryType === 'blob') socket.binaryType = 'arraybuffer';
      // Never removed: `ws` throws an error that has no listener, even while closing. A close event always follows.
      listen(socket, 'error', link.log);
      const onMessage = ({ data }: MessageEvent): void =>
        schedule(() => link.receive(isString(data) ? data : new TextDecoder().decode(data)));
      const onClose = ({ code, reason }: CloseEvent): void =>
        schedule(() => close(`code ${code}${reason && `, ${reason}`}`));
      listen(socket, 'open', () => link.open(), life.signal);
      listen(socket, 'message', onMessage, life.signal);
      listen(socket, 'close', onClose, life.signal);
      if (socket.readyState === OPEN) link.open();
      else if (socket.readyState > OPEN) close('before the peer was made');
    },
    send(text) {
      checkBytes(text as string, cap, 'a WebSocket');
      socket.send(text as string);
    },
    close() {
      life.abort();
      socket.close();
    },
  };
}
