import { isString } from '../base/values';

type Invoke = (method: string, args: unknown[]) => Promise<unknown>;

// What `await`, JSON.stringify, consoles and frameworks probe for. Such a read must not look like a method.
const PROBES = ['then', 'toJSON', 'toString', 'valueOf', 'constructor', 'hasOwnProperty'];
const PROBE_PREFIXES = ['__', '$$', '@@'];
// Compilers turn a spread call into these.
const FUNCTION_MEMBERS = ['apply', 'call', 'bind'];

const isProbe = (key: string): boolean => PROBES.includes(key) || PROBE_PREFIXES.includes(key.slice(0, 2));

/** A proxy on which `a.b(...args)` calls method `a.b`. Its root is no function, so React can hold it in state. */
export function createRemote(invoke: Invoke, path?: string): unknown {
  const children = new Map<string | symbol, unknown>();
  const target = path === undefined ? {} : (...args: unknown[]) => invoke(path, args);
  return new Proxy(target, {
    get(_, key) {
      let child = children.get(key);
      if (!child) {
        const isLocal = !isString(key) || isProbe(key) || (path !== undefined && FUNCTION_MEMBERS.includes(key));
        if (isLocal) return Reflect.get(target, key);
        child = createRemote(invoke, path === undefined ? key : `${path}.${key}`);
        children.set(key, child);
      }
      return child;
    },
  });
}
