import { listen, stopAll } from '../base/signals';

/** A MessagePort, a Worker, a worker's `self`, or their counterparts in Node's `worker_threads`. */
export interface PortLike {
  postMessage(message: unknown, transfer?: never): void;
}

/** The two things that every kind of port can do. */
export interface Endpoint {
  post(data: unknown, transfer?: Transferable[]): void;
  /** `onUnreadable` stands for a message that the browser could not rebuild on this side. Returns the remover. */
  listen(onData: (data: unknown) => void, onUnreadable: () => void): () => void;
}

export const endpointOf = (port: PortLike): Endpoint => ({
  post: (data, transfer) => (transfer ? port.postMessage(data, transfer as never) : port.postMessage(data)),
  listen(onData, onUnreadable) {
    const stops = [
      // An EventEmitter hands over the data itself.
      listen(port, 'message', 'addEventListener' in port ? (event: MessageEvent) => onData(event.data) : onData),
      listen(port, 'messageerror', onUnreadable),
    ];
    (port as Partial<MessagePort>).start?.();
    return () => stopAll(stops);
  },
});
