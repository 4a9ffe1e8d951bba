/* What the session components of React and Vue share. */
import { describe, type Load, type Props, type Sdk } from './component';

export interface Session {
  /** Call it after each render. */
  render(props: Props): void;
  remove(): void;
}

/** One for each component, and not for each instance: a new instance may take over from an old one. */
export function createSession(load: Load): Session {
  let given: [key: string, description: string][] = [];
  let isRemoved = false;

  function render(props: Props): void {
    const sdk = load() as Sdk;
    const defined = Object.entries(props).filter(([, value]) => value != null);
    const now = new Map(defined.map(([key, value]) => [key, describe([value])]));
    if (given.some(([key, description]) => now.get(key) !== description)) sdk('reset');
    given = [...now];
    isRemoved = false;
    sdk('configure', Object.fromEntries(defined));
  }

  return {
    render,
    remove() {
      isRemoved = true;
      // StrictMode and hot reloading render again at once, and the visitor has not changed.
      queueMicrotask(() => isRemoved && render({}));
    },
  };
}
