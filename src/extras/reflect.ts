import { checkOptions } from '../base/checks';
import { RpcError } from '../base/errors';
import { mapValue, publicFormOf } from '../core/values/walk';

/** The part of a `Peer` or an `Rpc` that `reflect` needs, whatever its remote interface. */
interface Reflectable {
  call(method: never, ...rest: never): Promise<unknown>;
  expose(name: string, method: (...args: never[]) => unknown): () => void;
}

/** What this side lets the other do. By default, nothing. */
export interface ReflectOptions {
  /** Objects whose data the other side may read, by name. */
  objects?: Record<string, object>;
  /** Lets the other side run any code here, with all the powers of this page. */
  evaluate?: boolean;
}

/** What this side can ask of the other, if the other has turned it on. */
export interface Reflection {
  /** Reads a property of an object that the other side listed: `get('page.title')`, `get(['page', 'a.b'])`. */
  get(path: string | readonly (string | number)[]): Promise<unknown>;
  /** Runs a function's source on the other side. It sees its arguments and that side's globals, not its closure. */
  evaluate<Args extends unknown[], Result>(
    fn: ((...args: Args) => Result) | string,
    ...args: Args
  ): Promise<Awaited<Result>>;
  /** Takes back what `options` allowed. */
  close(): void;
}

const GET = 'rpc.reflect.get';
const EVALUATE = 'rpc.reflect.evaluate';

/** From a window or a node, getters lead to the whole page, with its cookies and its storage. */
const isPartOfPage = (value: object): boolean => 'ownerDocument' in value || (value as Window).window === value;

/** Reads an own property, or a getter of the object's class such as `location.href` has. */
function readProperty(given: unknown, key: string): unknown {
  // A URL's `toJSON` gives a text, and hides nothing.
  const owner = given instanceof URL ? given : publicFormOf(given);
  if (typeof owner !== 'object' || owner === null) return;
  if (isPartOfPage(owner)) throw new RpcError(-32602, `"${key}" is on a window or a DOM node, which cannot be read.`);
  if (Object.prototype.hasOwnProperty.call(owner, key)) return Reflect.get(owner, key);
  for (
    let from = Object.getPrototypeOf(owner);
    from && Object.getPrototypeOf(from);
    from = Object.getPrototypeOf(from)
  ) {
    if (Object.getOwnPropertyDescriptor(from, key)?.get) return Reflect.get(owner, key);
  }
}

function read(objects: object, path: unknown): unknown {
  const keys = Array.isArray(path) ? path.map(String) : String(path).split('.');
  if (!Object.keys(objects).includes(keys[0] ?? ''))
    throw new RpcError(-32602, `No object "${keys[0]}" is exposed for reading.`);
  const value = keys.reduce(readProperty, objects);
  try {
    // A copy holds no function, so the right to read never becomes the right to call.
    return structuredClone(mapValue(value, 'value', Infinity, (item) => item));
  } catch {
    throw new RpcError(-32602, `"${keys.join('.')}" is not plain data. Read one of its properties.`);
  }
}

function compile(source: unknown): (...args: unknown[]) => unknown {
  let compiled: unknown;
  try {
    compiled = new Function(`return (${source}\n)`);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    // The source of a method, `name() {}`, is no expression by itself.
    compiled = new Function(`return Object.values({${source}\n})[0]`);
  }
  const fn = (compiled as () => unknown)();
  if (typeof fn !== 'function') throw new RpcError(-32602, 'evaluate takes a function or its source.');
  return fn as (...args: unknown[]) => unknown;
}

/**
 * Property reads and remote evaluation over a link. `options` says what the other side may do here; the
 * result is how to ask the same of it. `evaluate: true` gives the other side full control of this page.
 */
export function reflect(peer: Reflectable, options: ReflectOptions = {}): Reflection {
  const { objects, evaluate } = options;
  checkOptions(options, { objects: 'object', evaluate: 'boolean' });
  const call = (peer as unknown as { call(method: string, params: unknown[]): Promise<never> }).call.bind(peer);
  const removers: (() => void)[] = [];
  if (objects) removers.push(peer.expose(GET, (path: unknown) => read(objects, path)));
  if (evaluate) removers.push(peer.expose(EVALUATE, (source: unknown, ...args: unknown[]) => compile(source)(...args)));

  return {
    get: (path) => call(GET, [path]),
    evaluate: (fn, ...args) => call(EVALUATE, [String(fn), ...args]),
    close: () => removers.forEach((remove) => remove()),
  };
}
