import { RpcError } from '../../base/errors';
import { NativePromise, markHandled } from '../../base/promises';
import { onRelease } from './release';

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
