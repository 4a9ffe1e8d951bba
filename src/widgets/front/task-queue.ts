import { NativePromise } from '../../base/promises';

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
