import { listen } from '../base/listen';

/** A MessagePort, a Worker, a worker's `self`, or their counterparts in Node's `worker_threads`. */
export interface PortLike {
  postMessage(message: unknown, transfer?: never): void;
}

export function onPortMessage(port: PortLike, listener: (data: unknown) => void): () => void {
  // An EventEmitter hands over the data itself.
  const stop = listen(
    port,
    'message',
    'addEventListener' in port ? (event: MessageEvent) => listener(event.data) : listener,
  );
  (port as Partial<MessagePort>).start?.();
  return stop;
}
