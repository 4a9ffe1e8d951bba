/* What the session components of React and Vue share. The script decides what signs a visitor out, since it has the definition. */
import type { SessionKey } from '../../loader/queue';
import type { Load, Props, Sdk } from './component';

export interface Session {
  /** Call it after each render. */
  render(props: Props): void;
  remove(): void;
}

/** One for each instance of the component. */
export function createSession(load: Load): Session {
  const key: SessionKey = {};
  const configure = (props: Props): void => void (load() as Sdk)('configure', props, key);
  let isRemoved = false;

  return {
    render(props) {
      isRemoved = false;
      configure(props);
    },
    remove() {
      isRemoved = true;
      // Hot reloading renders it again, and a router its successor, within a microtask. The visitor has not changed.
      queueMicrotask(() => queueMicrotask(() => isRemoved && configure({})));
    },
  };
}
