import { isFunction } from '../jsonrpc/kinds';

/** A MessagePort, a Worker, a worker's `self`, or their counterparts in Node's `worker_threads`. */
export interface PortLike {
  postMessage(message: unknown, transfer?: never): void;
}

type Subscribe = (type: string, listener: (event: unknown) => void, capture?: boolean) => void;

/** Listens on an EventTarget or a Node EventEmitter. Returns the remover. */
export function listen<Event>(
  target: object,
  type: string,
  listener: (event: Event) => void,
  capture?: boolean,
): () => void {
  const source = target as Record<'addEventListener' | 'removeEventListener' | 'on' | 'off', Subscribe>;
  const isEventTarget = isFunction(source.addEventListener);
  source[isEventTarget ? 'addEventListener' : 'on'](type, listener as () => void, capture);
  return () => source[isEventTarget ? 'removeEventListener' : 'off'](type, listener as () => void, capture);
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

/** Joins removers into one. */
export const stopAll = (stops: (() => void)[]): void => stops.splice(0).forEach((stop) => stop());
