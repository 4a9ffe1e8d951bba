import { isFunction } from './values';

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

/** Joins removers into one. */
export const stopAll = (stops: (() => void)[]): void => stops.splice(0).forEach((stop) => stop());
