/* Whatever listens, observes or waits takes an `AbortSignal`, and stops when that aborts. */

// A signal searches its listeners at each addition and removal, so all who wait on one share a listener.
const waiting = /* @__PURE__ */ new WeakMap<object, Set<() => void>>();

function runWaiting(this: AbortSignal): void {
  waiting.get(this)?.forEach((task) => task());
}

/** Runs `task` when `signal` aborts: now, if it has. Returns the remover. */
export function onAbort(signal: AbortSignal, task: () => void): () => void {
  const tasks = waiting.get(signal) ?? new Set();
  if (signal.aborted) task();
  else {
    if (!tasks.size) signal.addEventListener('abort', runWaiting);
    waiting.set(signal, tasks.add(task));
  }
  return () => tasks.delete(task) && !tasks.size && signal.removeEventListener('abort', runWaiting);
}

/** For work that starts over. Each call aborts the signal that the last one gave, and `parent` aborts the latest. */
export function restartable(parent?: AbortSignal): () => AbortSignal {
  let controller: AbortController | undefined;
  if (parent) onAbort(parent, () => controller?.abort());
  return () => {
    const last = controller;
    const next = (controller = new AbortController());
    last?.abort();
    if (parent?.aborted) next.abort();
    return next.signal;
  };
}

/** With no `signal`, it listens for good. Sites replace `addEventListener` with versions that know no `signal` option. */
export function listen<Heard>(
  target: object,
  type: string,
  listener: (event: Heard) => void,
  signal?: AbortSignal,
  capture?: boolean | AddEventListenerOptions,
): void {
  const args = [type, listener as EventListener, capture] as const;
  (target as EventTarget).addEventListener(...args);
  if (signal) onAbort(signal, () => (target as EventTarget).removeEventListener(...args));
}

/** Disconnects the observer when `signal` aborts. */
export function until<Observer extends { disconnect(): void }>(signal: AbortSignal, observer: Observer): Observer {
  onAbort(signal, () => observer.disconnect());
  return observer;
}

/** Gives a function that runs `task` after a delay, in place of any run that is due. With no delay, it only cancels. */
export function createTimer(task: () => void, signal: AbortSignal): (delay?: number) => void {
  let timer: ReturnType<typeof setTimeout> | undefined;

  function schedule(delay?: number): void {
    clearTimeout(timer);
    if (delay !== undefined && !signal.aborted) timer = setTimeout(task, delay);
  }

  onAbort(signal, schedule);
  return schedule;
}

export function repeat(task: () => void, interval: number, signal: AbortSignal): void {
  const timer = setInterval(task, interval);
  onAbort(signal, () => clearInterval(timer));
}

/** Gives one of the platform's members another value. */
export function replaceMember(owner: object, name: string, value: unknown, signal: AbortSignal): void {
  const own = Object.getOwnPropertyDescriptor(owner, name);
  Reflect.defineProperty(owner, name, { value, configurable: true, writable: true });
  onAbort(signal, () => {
    // Another script may have replaced it since.
    if (Object.getOwnPropertyDescriptor(owner, name)?.value !== value) return;
    if (own) Object.defineProperty(owner, name, own);
    else Reflect.deleteProperty(owner, name);
  });
}
