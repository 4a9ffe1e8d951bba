import { check } from '../../base/checks';
import { RpcError } from '../../base/errors';
import { onAbort } from '../../base/signals';
import { isFunction, isRecord, isSameValue, mergeOptions, randomId, type Handler } from '../../base/values';
import type { Additions, Owner, Side } from '../../connection/feature';
import { HANDLER_FAILED, METHOD_NOT_FOUND } from '../../core/protocol';
import { copyData, publicFormOf } from '../../core/values/walk';
import { CALL_DATA, DATA, mapData, type DataConfig } from './protocol';

/** A host's `data` at one moment. */
interface Snapshot {
  /** A copy, with its functions. */
  value: unknown;
  /** The same for the wire. */
  marked: unknown;
  functions: Map<string, Handler>;
}

function takeSnapshot(data: unknown, mark: string): Snapshot {
  const functions = new Map<string, Handler>();
  const value = copyData(data, 'data');
  const marked = mapData(value, (item, _kind, where) => {
    if (!isFunction(item)) return item;
    functions.set(where(), item);
    return mark + where();
  });
  return { value, marked, functions };
}

// A path that ends in `onBooked`, `on_booked`, `onBooked[0]` or `on.booked`.
const LISTENER = /\.(on[^a-z.[][^.[]*|on\.[^.[]+)(\[\d+])*$/;

/**
 * A site writes `onBooked: (booking) => save(booking)` for its own sake, with no thought of what `save` returns or
 * throws. So the guest gets no result from a listener, unless `answers` names it, and no error but one that was made for
 * it. `path` is where the function was in the data or in a call.
 */
function asSiteFunction(run: Handler, path: string, answers: readonly string[]): Handler {
  const [, listener] = LISTENER.exec(path) ?? [];
  const isListener = listener && !answers.includes(listener);
  return async (...args) => {
    try {
      const result = await run(...args);
      return isListener ? undefined : result;
    } catch (error) {
      // One with that code only relays what some other handler threw.
      if (error instanceof RpcError && error.code !== HANDLER_FAILED) throw error;
      reportError(error);
      throw new RpcError(HANDLER_FAILED, `The site's function at ${path} failed. Its error is in the site's console.`);
    }
  };
}

function merge(data: unknown, changes: unknown): unknown {
  if (!isRecord(data)) return changes;
  check(isRecord(changes) || !Object.keys(data).length, 'update()', 'given an object, since "data" is one');
  if (!isRecord(changes)) return changes ?? data;
  return mergeOptions(data, changes);
}

export interface DataHost extends Additions {
  /** Replaces the whole of it. */
  setData(data: unknown): void;
}

export function dataHost({ config, notify, rpc, signal, owner }: Side<DataConfig> & { owner?: Owner }): DataHost {
  const mark = randomId();
  const answers = config.answers ?? [];
  let snapshot = takeSnapshot(owner?.data ? owner.data() : config.data, mark);
  let revision = 0;

  function setData(data: unknown): void {
    if (signal.aborted) return;
    const before = snapshot;
    snapshot = takeSnapshot(data, mark);
    if (isSameValue(before.marked, snapshot.marked)) return;
    revision++;
    if (rpc.state === 'open') notify(DATA, [snapshot.marked, revision, mark]);
  }

  function callData(path: string, ...args: unknown[]): unknown {
    const run = snapshot.functions.get(path);
    if (!run) throw new RpcError(METHOD_NOT_FOUND, `The host has no function at ${path} any more.`);
    return asSiteFunction(run, path, answers)(...args);
  }

  onAbort(signal, () => (snapshot = takeSnapshot(undefined, mark)));
  return {
    methods: { [CALL_DATA]: callData },
    welcome: () => ({ data: snapshot.marked, mark, revision }),
    // A promise or a stream is the site's too, if its function returned it.
    restrict: (run, kind, path, call) =>
      kind === 'function' || call?.method === CALL_DATA ? asSiteFunction(run, path, answers) : run,
    update: (changes) =>
      (!signal.aborted && owner?.update?.(changes)) || setData(merge(snapshot.value, publicFormOf(changes))),
    setData,
  };
}
