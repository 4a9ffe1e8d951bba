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

interface Group {
  tasks: Set<() => void>;
  stop(): void;
}

// A signal searches its listeners at each addition and removal, so all who wait on one share a listener.
const groups = /* @__PURE__ */ new WeakMap<AbortSignal, Group>();

function startGroup(signal: AbortSignal): Group {
  const tasks = new Set<() => void>();
  const group = { tasks, stop: listen(signal, 'abort', () => tasks.forEach((task) => task())) };
  groups.set(signal, group);
  return group;
}

/** Runs `task` if `signal` aborts. Returns the remover. */
export function onAbort(signal: AbortSignal, task: () => void): () => void {
  const { tasks, stop } = groups.get(signal) ?? startGroup(signal);
  tasks.add(task);
  return () => {
    if (!tasks.delete(task) || tasks.size) return;
    groups.delete(signal);
    stop();
  };
}
