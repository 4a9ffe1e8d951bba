import { listen } from './signals';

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
