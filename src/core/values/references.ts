import { RpcError } from '../../base/errors';
import { markHandled, NativePromise } from '../../base/promises';
import type { Handler } from '../../base/values';
import { referencesOf, releaseReferences, type Envelope } from '../envelope';
import type { Registry } from '../methods';
import { limitExceeded, type Limits } from '../options';
import { METHOD_NOT_FOUND, type Message, type ReferenceKind, type WireReference } from '../protocol';
import { onRelease, release, type ServedCall } from '../realm';
import type { Invocable, Streams } from '../streams/streams';
import { mapValue } from './walk';

interface Export extends Invocable {
  value: object;
  /** Times sent and not yet released. A release that crosses a resend on the wire leaves the resend alive. */
  count: number;
}

/** Our functions, promises and streams that the other side holds. To the wire, each is a function with an id. */
export interface Exports {
  add(value: object, kind: ReferenceKind, path: string, call?: ServedCall): number;
  get(id: number): Pick<Export, 'value' | 'run'>;
  release(id: number, count?: number): void;
  clear(): void;
  size(): number;
}

export function createExports(
  limit: number,
  revoke: (id: number) => void,
  produce: Streams['produce'],
  registry: Registry,
): Exports {
  const entries = new Map<number, Export>();
  const ids = new Map<object, number>();
  let lastId = 0;

  function release(id: number, count = Infinity): void {
    const entry = entries.get(id);
    if (!entry || (entry.count -= count) > 0) return;
    entries.delete(id);
    ids.delete(entry.value);
    entry.dispose?.();
  }

  function toInvocable(id: number, value: object, kind: ReferenceKind, call?: ServedCall): Invocable {
    if (kind === 'stream') return produce(id, value as AsyncIterable<unknown>, call);
    if (kind === 'promise') {
      const promise = markHandled(NativePromise.resolve(value));
      return { run: () => promise };
    }
    ids.set(value, id);
    const dispose = onRelease(value, () => {
      release(id);
      revoke(id);
    });
    return { run: value as Handler, dispose };
  }

  return {
    add(value, kind, path, call) {
      let id = ids.get(value);
      if (!id) {
        if (entries.size >= limit)
          throw limitExceeded('The number of functions sent and not released', 'references', limit);
        id = ++lastId;
        const entry: Export = { value, count: 0, ...toInvocable(id, value, kind, call) };
        // A function from another link, as a hub passes on, is not this side's to restrict.
        if (!isStub(value)) entry.run = registry.lend(entry.run, kind, path, call);
        entries.set(id, entry);
      }
      (entries.get(id) as Export).count++;
      return id;
    },
    get(id) {
      const gone = (): Promise<never> =>
        NativePromise.reject(new RpcError(METHOD_NOT_FOUND, 'The function was released.'));
      return entries.get(id) ?? { value: gone, run: gone };
    },
    release,
    clear: () => [...entries.keys()].forEach((id) => release(id)),
    size: () => entries.size,
  };
}

export type Stub = (...args: unknown[]) => Promise<unknown>;

interface Import {
  id: number;
  /** Times received; see `Export.count`. */
  count: number;
  stub?: { deref(): Stub | undefined };
  /** Why it can no longer be called. */
  ended?: RpcError;
  onEnd?(reason?: RpcError): void;
}

/** Stand-ins for the other side's functions, promises and streams. */
export interface Imports {
  /** One id gives one stub for as long as anyone holds it. With `hasNoTimeout`, its calls never time out. */
  add(id: number, hasNoTimeout: boolean): Stub;
  /** The other side's id for a function that came from there. */
  idOf(value: unknown): number | undefined;
  /** Calls `listener` when it is freed, or with the reason when the connection is lost. */
  onEnd(id: number, listener: Import['onEnd']): void;
  free(id: number): void;
  clear(reason: RpcError): void;
  size(): number;
}

const stubs = /* @__PURE__ */ new WeakSet<object>();

/** Whether a function came over any link. */
export const isStub = (value: object): boolean => stubs.has(value);

/** Stands in for a WeakRef where there is none. */
const holdStrongly = (stub: Stub): Import['stub'] => ({ deref: () => stub });

export function createImports(
  invoke: (id: number, args: unknown[], hasNoTimeout: boolean) => Promise<unknown>,
  sendRelease: (id: number, count: number) => void,
): Imports {
  const entries = new Map<number, Import>();
  const origins = new WeakMap<object, Import>();
  const collector = typeof FinalizationRegistry === 'function' ? new FinalizationRegistry(free) : undefined;

  function end(entry: Import, reason?: RpcError): void {
    entry.ended = reason ?? new RpcError('DESTROYED', 'The function was released.');
    entries.delete(entry.id);
    entry.onEnd?.(reason);
  }

  function free(entry?: Import): void {
    if (!entry || entry.ended) return;
    end(entry);
    sendRelease(entry.id, entry.count);
  }

  function create(id: number, hasNoTimeout: boolean): Stub {
    const entry: Import = { id, count: 0 };
    const stub: Stub = (...args) =>
      entry.ended ? markHandled(NativePromise.reject(entry.ended)) : invoke(id, args, hasNoTimeout);
    // No closure here may mention `stub`: the entry would then keep it from being collected.
    entry.stub = collector ? new WeakRef(stub) : holdStrongly(stub);
    collector?.register(stub, entry);
    onRelease(stub, () => free(entry));
    stubs.add(stub);
    origins.set(stub, entry);
    entries.set(id, entry);
    return stub;
  }

  return {
    add(id, hasNoTimeout) {
      let stub = entries.get(id)?.stub?.deref();
      if (!stub) {
        free(entries.get(id));
        stub = create(id, hasNoTimeout);
      }
      (entries.get(id) as Import).count++;
      return stub;
    },
    idOf(value) {
      const entry = origins.get(value as object);
      return entry?.ended ? undefined : entry?.id;
    },
    onEnd: (id, listener) => void ((entries.get(id) as Import).onEnd = listener),
    free: (id) => free(entries.get(id)),
    clear: (reason) => entries.forEach((entry) => end(entry, reason)),
    size: () => entries.size,
  };
}

export interface Decoder {
  /**
   * The message's value with a function, a promise or a stream in place of each placeholder. `signal` ends any stream
   * in it.
   */
  read(message: Message, field: 'params' | 'result', signal?: AbortSignal): unknown;
  /** Nobody will read the message: tells the owner of its references. */
  discard(message: Envelope): void;
}

export function createDecoder(
  limits: Limits,
  exported: Exports,
  imported: Imports,
  streams: Streams,
  sendRelease: (id: number, count: number) => void,
): Decoder {
  const discard = (message: Envelope): void => releaseReferences(message, sendRelease);

  function revive([, kind, id]: WireReference, message: Message, signal?: AbortSignal): unknown {
    if (kind === 'yours') return exported.get(id).value;
    if (kind === 'stream') return streams.consume(id, message['rpc.window'], signal);
    const stub = imported.add(id, kind !== 'function');
    if (kind === 'function') return stub;
    const promise = markHandled(stub());
    release(stub);
    return promise;
  }

  return {
    read(message, field, signal) {
      if (!message['rpc.refs']) return message[field];
      const references = referencesOf(message);
      if (imported.size() + references.length > limits.references) {
        discard(message);
        throw limitExceeded('The number of functions received and not released', 'references', limits.references);
      }
      const live = new Map<unknown, unknown>(
        references.map((reference) => [reference[0], revive(reference, message, signal)]),
      );
      return mapValue(message[field], field, limits.depth, (value) => live.get(value) ?? value);
    },
    discard,
  };
}
