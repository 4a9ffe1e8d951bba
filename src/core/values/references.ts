import { RpcError } from '../../base/errors';
import type { Handler } from '../../base/values';
import { NativePromise, markHandled } from '../../base/promises';
import { METHOD_NOT_FOUND } from '../../jsonrpc/codes';
import type { ServedCall } from '../../jsonrpc/context';
import { limitExceeded } from '../../jsonrpc/limits';
import type { ReferenceKind } from '../protocol';
import type { Registry } from '../../jsonrpc/registry';
import type { Invocable, Streams } from '../streams/streams';
import { isStub } from '../../jsonrpc/values/imports';
import { onRelease } from '../../jsonrpc/values/release';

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
