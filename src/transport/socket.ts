import { check } from '../base/checks';
import { RpcError } from '../base/errors';
import { isFunction, isString } from '../base/kinds';
import { listen, stopAll } from '../base/listen';
import type { Transport } from '../jsonrpc/link';

/** A browser WebSocket, or one from the `ws` package. */
export interface SocketLike {
  readonly readyState: number;
  send(text: string): void;
  close(): void;
}

const OPEN = 1;

/**
 * Plain JSON-RPC over a WebSocket, one message a frame, to any implementation. Calls made before the
 * socket opens wait. The peer closes when the socket does, and destroying the peer closes the socket.
 */
export function socketTransport(socket: SocketLike): Transport {
  check(isFunction(socket?.send) && 'readyState' in socket, 'socket', 'a WebSocket');
  const stops: (() => void)[] = [];
  return {
    start(link) {
      const close = (detail: string): void =>
        link.close(new RpcError('DISCONNECTED', `The socket closed (${detail}).`));
      // A Blob could only be read later, out of order.
      if ('binaryType' in socket && socket.binaryType === 'blob') socket.binaryType = 'arraybuffer';
      // Never removed: `ws` throws an error that has no listener, even while closing. A close event always follows.
      listen(socket, 'error', link.log);
      stops.push(
        listen(socket, 'open', () => link.open()),
        listen(socket, 'message', ({ data }: MessageEvent) =>
          link.receive(isString(data) ? data : new TextDecoder().decode(data)),
        ),
        listen(socket, 'close', ({ code, reason }: CloseEvent) => close(`code ${code}${reason && `, ${reason}`}`)),
      );
      if (socket.readyState === OPEN) link.open();
      else if (socket.readyState > OPEN) close('before the peer was made');
    },
    send: (text) => socket.send(text as string),
    close() {
      stopAll(stops);
      socket.close();
    },
  };
}
