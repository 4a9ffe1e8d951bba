import type { Stub } from '../../../loader/queue';
import { invalidConfig } from '../../base/checks';
import { report, warn } from '../../base/errors';
import { attempt, defer, later, markHandled, NativePromise } from '../../base/promises';
import { isFunction, isNative, type Fields } from '../../base/values';

type Enqueue = (task: () => unknown, needsEngine: boolean) => Promise<unknown>;

/**
 * Runs tasks in the order in which they came, and at once if it can. A task that needs the engine holds up those behind
 * it. `awaitEngine` gives nothing once the engine is there. If it fails, the tasks that need no engine still run.
 */
export function createTaskQueue(awaitEngine: () => Promise<void> | undefined): Enqueue {
  const queue: [needsEngine: boolean, run: (failure: unknown) => void][] = [];
  let isDraining = false;

  function drain(failure?: unknown): void {
    isDraining = true;
    for (let next; (next = queue[0]); queue.shift()) {
      const [needsEngine, run] = next;
      const arrival = needsEngine && !failure && awaitEngine();
      if (arrival) return void arrival.then(drain, drain);
      run(needsEngine && failure);
    }
    isDraining = false;
  }

  return (task, needsEngine) =>
    new NativePromise((resolve, reject) => {
      const execute = async (): Promise<unknown> => task();
      queue.push([needsEngine, (failure) => (failure ? reject(failure) : execute().then(resolve, reject))]);
      if (!isDraining) drain();
    });
}

/** The snippet's stub, or one like it where the page has only a script tag. */
export function findStub(namespace: string): Stub {
  const globals = globalThis as Fields;
  // An element with this id shows up as an inherited global, not an own one.
  const existing = Object(
    Object.prototype.hasOwnProperty.call(globals, namespace) ? globals[namespace] : undefined,
  ) as Partial<Stub>;
  if (existing._xdm) return existing as Stub;
  if (isFunction(existing) && isNative(existing)) warn(`The namespace "${namespace}" replaces the browser's own`);
  const stub = ((...args: unknown[]) => {
    const { promise, resolve, reject } = defer<unknown>();
    stub._xdm.q.push([args, resolve, reject]);
    stub._xdm.run?.();
    return markHandled(promise);
  }) as Stub;
  for (const [key, member] of Object.entries(Object.getOwnPropertyDescriptors(existing)))
    Reflect.defineProperty(stub, key, member);
  stub._xdm = { v: 1, q: [] };
  return (globals[namespace] = stub);
}

/** Names what is wrong where a snippet was pasted. Call it while the vendor's script runs. */
export function checkPlace(namespace: string): void {
  // Partytown's stand-in for the page has attributes that cannot be listed.
  if (!isFunction(document.createElement('a').attributes[Symbol.iterator])) {
    const error = invalidConfig(
      namespace,
      'run in the page. Exempt its snippet from Partytown, or whatever moves scripts to a worker',
    );
    // Partytown keeps to itself what a script throws.
    report(error);
    throw error;
  }
  const { onload, onerror } = document.currentScript ?? {};
  // Only a snippet gives its script one listener for both.
  if (!onload || onload !== onerror || namespace in window) return;
  later(() => {
    const isWaiting = (name: string): unknown => attempt(() => !((window as never)[name] as Stub)._xdm.run);
    const waiting = Object.keys(window).filter(isWaiting);
    if (waiting.length)
      report(invalidConfig(waiting.join('" or "'), `"${namespace}" in the snippet, which is its script's namespace`));
  });
}
