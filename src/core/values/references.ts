/*
 * Functions, promises and streams stay with their owner, and cross as an id. The owner counts each time that it sends an
 * id, and the receiver gives that count back when it lets go. So a release that crosses a resend leaves the resend alive.
 */
import { RpcError } from '../../base/errors';
import { markHandled, NativePromise, rejected } from '../../base/promises';
import type { AnyFunction, Handler } from '../../base/values';
import { referencesOf, releaseReferences, type Envelope } from '../envelope';
import { limitExceeded, type Limits } from '../options';
import {
  CREDIT,
  END,
  INVOKE,
  ITEMS,
  METHOD_NOT_FOUND,
  RELEASE,
  REVOKE,
  type Message,
  type ReferenceKind,
  type Sender,
  type WireReference,
} from '../protocol';
import { onRelease, type ServedCall } from '../realm';
import { createConsumer, type Consumer } from '../streams/consumer';
import { createProducer, type Producer } from '../streams/producer';
import { openSource, type Streamable } from '../streams/source';
import { mapValue } from './walk';

/** One of ours that the other side holds. */
interface Export extends Partial<Producer> {
  value: object;
  count: number;
  /** Serves `rpc.invoke`. */
  run: Handler;
}

/** A function or stream of the other side's. Nothing here may hold its stand-in strongly, or that would never be collected. */
interface Import extends Partial<Consumer> {
  id: number;
  count: number;
  standIn?: WeakRef<object>;
  /** Why it can no longer be called. */
  ended?: RpcError;
}

/** Gives what `rpc.invoke` runs for a value that is sent at `path`. `call` is the one that returned it. */
export type Restrict = (run: Handler, kind: ReferenceKind, path: string, call?: ServedCall) => Handler;

export interface Lender {
  lend(value: object, kind: ReferenceKind, path: string, call?: ServedCall): [ReferenceKind, id: number];
  release(id: number, count?: number): void;
}

export interface References extends Lender {
  readonly exported: Map<number, Export>;
  readonly imported: Map<number, Import>;
  /** The message's value, with a stand-in for each placeholder. `signal` ends any stream in it. */
  read(message: Message, field: 'params' | 'result', signal?: AbortSignal): unknown;
  /** Nobody will read the message: tells the owner of its references. */
  discard(message: Envelope): void;
  /** The connection is lost. */
  clear(reason: RpcError): void;
  /** The protocol's own methods for references and streams. */
  readonly methods: Record<string, AnyFunction>;
}

/** For each function that came over any link. */
const origins = /* @__PURE__ */ new WeakMap<object, Import>();

const RELEASED = 'The function was released.';
const runReleased = (): Promise<never> => NativePromise.reject(new RpcError(METHOD_NOT_FOUND, RELEASED));

export function createReferences(limits: Limits, sender: Sender, restrict?: Restrict): References {
  const { tell, call } = sender;
  const exported = new Map<number, Export>();
  const imported = new Map<number, Import>();
  const ids = new Map<object, number>();
  const collector = new FinalizationRegistry(free);
  let lastId = 0;

  const discard = (message: Envelope): void => releaseReferences(message, (id) => tell(RELEASE, [id, 1]));

  function checkCount(count: number, way: string): void {
    if (count > limits.references)
      throw limitExceeded(`The number of functions ${way} and not released`, 'references', limits);
  }

  function release(id: number, count = Infinity): void {
    const entry = exported.get(id);
    if (!entry || (entry.count -= count) > 0) return;
    exported.delete(id);
    ids.delete(entry.value);
    entry.dispose?.();
  }

  function toExport(
    id: number,
    value: object,
    kind: ReferenceKind,
    served?: ServedCall,
  ): Omit<Export, 'value' | 'count'> {
    if (kind === 'stream') return createProducer(id, openSource(value as Streamable, served), limits, sender);
    if (kind === 'promise') {
      const promise = markHandled(NativePromise.resolve(value));
      return { run: () => promise };
    }
    ids.set(value, id);
    const dispose = onRelease(value, () => {
      release(id);
      tell(REVOKE, [id]);
    });
    return { run: value as Handler, dispose };
  }

  /** With no `reason`, it is this side that lets go. */
  function free(entry?: Import, reason?: RpcError): void {
    if (!entry || entry.ended) return;
    entry.ended = reason ?? new RpcError('DESTROYED', RELEASED);
    imported.delete(entry.id);
    entry.end?.(reason && rejected(reason));
    if (!reason) tell(RELEASE, [entry.id, entry.count]);
  }

  /** Makes `standIn` the one whose collection frees the entry. */
  function hold<StandIn extends object>(entry: Import, standIn: StandIn): StandIn {
    free(imported.get(entry.id));
    imported.set(entry.id, entry);
    entry.standIn = new WeakRef(standIn);
    collector.register(standIn, entry);
    return standIn;
  }

  function revive([, kind, id]: WireReference, message: Message, signal?: AbortSignal): unknown {
    const entry: Import = { id, count: 1 };
    if (kind === 'yours') return exported.get(id)?.value ?? runReleased;
    if (kind === 'promise') {
      const promise = markHandled(call(INVOKE, [id], 0));
      tell(RELEASE, [id, 1]);
      return promise;
    }
    if (kind === 'stream') {
      const [consumer, iterator] = createConsumer(id, message['rpc.window'], limits, sender, () => free(entry), signal);
      hold(Object.assign(entry, consumer), iterator.next);
      return iterator;
    }
    const known = imported.get(id);
    let stub = known?.standIn?.deref();
    if (known && stub) known.count++;
    else {
      stub = hold(entry, (...args: unknown[]) => (entry.ended ? rejected(entry.ended) : call(INVOKE, [id, ...args])));
      origins.set(stub, entry);
      onRelease(stub, () => free(entry));
    }
    return stub;
  }

  return {
    exported,
    imported,
    discard,
    release,
    lend(value, kind, path, served) {
      const origin = origins.get(value);
      if (origin && imported.get(origin.id) === origin) return ['yours', origin.id];
      let id = ids.get(value);
      if (!id) {
        checkCount(exported.size + 1, 'sent');
        const entry = { value, count: 0, ...toExport((id = ++lastId), value, kind, served) };
        // A function from another link, as a hub passes on, is not this side's to restrict.
        if (restrict && !origin) entry.run = restrict(entry.run, kind, path, served);
        exported.set(id, entry);
      }
      (exported.get(id) as Export).count++;
      return [kind, id];
    },
    read(message, field, signal) {
      if (!message['rpc.refs']) return message[field];
      const references = referencesOf(message);
      if (imported.size + references.length > limits.references) discard(message);
      checkCount(imported.size + references.length, 'received');
      const live = new Map<unknown, unknown>(references.map((one) => [one[0], revive(one, message, signal)]));
      return mapValue(message[field], field, limits.depth, (value) => live.get(value) ?? value);
    },
    clear(reason) {
      imported.forEach((entry) => free(entry, reason));
      exported.forEach((_, id) => release(id));
    },
    methods: {
      [INVOKE]: (id: number, ...args: unknown[]) => (exported.get(id)?.run ?? runReleased)(...args),
      [RELEASE]: release,
      [REVOKE]: (id: number) => free(imported.get(id)),
      [CREDIT]: (id: number, ...credit: [number, number, number]) => exported.get(id)?.grant?.(...credit),
      [ITEMS]: (id: number, index: number, ...items: unknown[]) => imported.get(id)?.accept?.(index, items),
      [END]: (id: number, hasFailed: boolean) =>
        imported.get(id)?.end?.(hasFailed && markHandled(call(INVOKE, [id], 0))),
    },
  };
}
