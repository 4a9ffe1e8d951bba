/** The browser's own Promise: host pages replace the global one, sometimes with something unrelated. */
export const NativePromise = /* @__PURE__ */ (() => (async () => {})().constructor as PromiseConstructor)();

export function noop(): void {}

/** Marks a promise as handled, so that a rejection nobody waits for stays out of the host's console. */
export function markHandled<T>(promise: Promise<T>): Promise<T> {
  promise.catch(noop);
  return promise;
}

export function later(task: () => void): void {
  void NativePromise.resolve().then(task);
}

export interface Deferred<T> {
  promise: Promise<T>;
  resolve(value: T): void;
  reject(reason: unknown): void;
}

export function defer<T>(): Deferred<T> {
  let resolve!: Deferred<T>['resolve'];
  let reject!: Deferred<T>['reject'];
  const promise = new NativePromise<T>((onValue, onError) => {
    resolve = onValue;
    reject = onError;
  });
  return { promise, resolve, reject };
}

/** Gives what `task` does, or `undefined` if it throws. */
export function attempt<T>(task: () => T): T | undefined {
  try {
    return task();
  } catch {
    return undefined;
  }
}

export const rejected = (reason: unknown): Promise<never> => markHandled(NativePromise.reject(reason));
