import { NativePromise } from '../../base/promises';

type InTurn = (task: () => unknown, needsEngine: boolean) => Promise<unknown>;

/**
 * Runs tasks in the order in which they came, and at once if it can. One that needs the engine holds up those behind
 * it. `awaitEngine` gives nothing once the engine is there. If it fails, the tasks that need no engine still run.
 */
export function createTurns(awaitEngine: () => Promise<void> | undefined): InTurn {
  const turns: [needsEngine: boolean, run: (failure: unknown) => void][] = [];
  let isDraining = false;

  function drain(failure?: unknown): void {
    isDraining = true;
    for (let turn; (turn = turns[0]); turns.shift()) {
      const [needsEngine, run] = turn;
      const arrival = needsEngine && !failure && awaitEngine();
      if (arrival) return void arrival.then(drain, drain);
      run(needsEngine && failure);
    }
    isDraining = false;
  }

  return (task, needsEngine) =>
    new NativePromise((resolve, reject) => {
      const execute = async (): Promise<unknown> => task();
      turns.push([needsEngine, (failure) => (failure ? reject(failure) : execute().then(resolve, reject))]);
      if (!isDraining) drain();
    });
}
