import { check } from './checks';
import { report } from './errors';
import { isFunction, type AnyFunction, type Handler } from './values';

export interface Emitter {
  /** Returns the listener's remover. */
  on(name: string, listener: AnyFunction): () => void;
  /** `onResult` gets what each listener returns. */
  emit(name: string, value?: unknown, onResult?: (result: unknown) => void): void;
  has(name: string): boolean;
}

export function createEmitter(): Emitter {
  const listeners = new Map<string, Set<Handler>>();
  return {
    on(name, listener) {
      check(isFunction(listener), 'listener', 'a function');
      const group = listeners.get(name) ?? new Set();
      // A wrapper gives each registration its own remover, even for one function.
      const registration: Handler = (value) => (listener as Handler)(value);
      listeners.set(name, group.add(registration));
      return () => {
        if (group.delete(registration) && !group.size) listeners.delete(name);
      };
    },
    emit(name, value, onResult) {
      const group = listeners.get(name);
      for (const listener of [...(group ?? [])]) {
        try {
          if (!group?.has(listener)) continue;
          const result = listener(value);
          onResult?.(result);
        } catch (error) {
          report(error);
        }
      }
    },
    has: (name) => listeners.has(name),
  };
}
