/*
 * Both halves of `data`. The host always holds the whole of it, so nothing is lost before a connection or across a reload.
 *
 *   host  → welcome        The latest data, at each connection.
 *   host  → rpc.data       The whole of it again, at each change.
 *   guest → rpc.callData   Calls the function that is at a path now. The host keeps no other, so none can leak.
 */
import { check } from '../../base/checks';
import { RpcError } from '../../base/errors';
import { isFunction, isRecord, isSameValue, isString, randomId, type Handler } from '../../base/values';
import { isHostConfig } from '../../connection/config';
import type { Part } from '../../connection/feature';
import { DEFAULT_DEPTH } from '../../core/options';
import { HANDLER_FAILED, METHOD_NOT_FOUND } from '../../core/protocol';
import type { Session } from '../../core/session';
import { copyData, mapValue, publicFormOf, type Replacer } from '../../core/values/walk';
import type { Signal } from '../../transport/pipe';

const DATA = 'rpc.data';
const CALL_DATA = 'rpc.callData';

function merge(data: unknown, changes: unknown): unknown {
  if (!isRecord(data)) return changes;
  check(isRecord(changes) || !Object.keys(data).length, 'update()', 'given an object, since "data" is one');
  if (!isRecord(changes)) return changes ?? data;
  const merged = Object.entries({ ...data, ...changes });
  return Object.fromEntries(merged.filter(([key, value]) => value !== undefined || !(key in changes)));
}

/** List it before the roles. */
export const dataHost: Part = (plan) => {
  if (plan.dialect || !isHostConfig(plan.config)) return;
  const { handshake } = plan;
  const mark = randomId();
  const answers = plan.config.answers ?? [];
  let snapshot = takeSnapshot(plan.config.data, mark);
  let revision = 0;
  let guestVersion: string | undefined;
  // The snapshot is now the only holder of the caller's functions.
  plan.config.data = undefined;

  plan.handshake = {
    welcome(accept) {
      guestVersion = accept.version;
      return { ...handshake?.welcome?.(accept), data: snapshot.marked, mark, revision };
    },
  };

  return ({ events, lifecycle, notify, registry }) => {
    registry.extensions.set(CALL_DATA, (path: string, ...args: unknown[]) => {
      const run = snapshot.functions.get(path);
      if (!run) throw new RpcError(METHOD_NOT_FOUND, `The host has no function at ${path} any more.`);
      return asSiteFunction(run, path, answers)(...args);
    });
    // A promise or a stream is the site's too, if its function returned it.
    registry.lend = (run, kind, path, call) =>
      kind === 'function' || call?.method === CALL_DATA ? asSiteFunction(run, path, answers) : run;
    events.on('close', () => (snapshot = takeSnapshot(undefined, mark)));

    function update(changes: unknown): void {
      if (lifecycle.closedBy) return;
      const before = snapshot;
      snapshot = takeSnapshot(merge(before.value, publicFormOf(changes)), mark);
      if (isSameValue(before.marked, snapshot.marked)) return;
      revision++;
      if (lifecycle.state === 'open') notify(DATA, [snapshot.marked, revision, mark]);
    }

    plan.live = {
      guestVersion: () => guestVersion,
      update,
      replace(data) {
        const removed = Object.keys(Object(snapshot.value)).map((key) => [key, undefined]);
        update({ ...Object.fromEntries(removed), ...data });
      },
    };
  };
};

/** List it before the role. */
export const dataGuest: Part = (plan) => {
  if (isHostConfig(plan.config)) return;
  // One stub for each path, so that an unchanged callback is the same to a framework.
  const stubs = new Map<string, Handler>();
  let welcome: Partial<Signal> = {};
  let call: Session['call'];

  function stubFor(path: string): Handler {
    if (!stubs.has(path)) stubs.set(path, (...args) => call(CALL_DATA, [path, ...args]));
    return stubs.get(path) as Handler;
  }

  const read = (data: unknown, mark?: string): unknown => (mark ? unmark(data, mark, stubFor) : data);
  plan.handshake = { readWelcome: (signal) => read((welcome = signal).data, signal.mark) };

  return (session) => {
    const { events, lifecycle, registry } = session;
    const announce = (): void => events.emit('data', lifecycle.details.data);
    call = session.call;
    events.on('connect', announce);
    registry.extensions.set(DATA, (data: unknown, revision: number, mark?: string) => {
      // One that waited in the host's queue for this connection is no newer than its welcome.
      if (revision <= (welcome.revision ?? 0)) return;
      lifecycle.details.data = read(data, mark);
      announce();
    });
  };
};

/** A host's `data` at one moment. */
export interface Snapshot {
  /** A copy, with its functions. */
  value: unknown;
  /** The same for the wire: each function is its mark and its path. */
  marked: unknown;
  functions: Map<string, Handler>;
}

const mapData = (data: unknown, replace: Replacer): unknown => mapValue(data, 'data', DEFAULT_DEPTH, replace);

export function takeSnapshot(data: unknown, mark: string): Snapshot {
  const functions = new Map<string, Handler>();
  const value = copyData(data, 'data');
  const marked = mapData(value, (item, _kind, where) => {
    if (!isFunction(item)) return item;
    functions.set(where(), item);
    return mark + where();
  });
  return { value, marked, functions };
}

/** Replaces each string that stands for a function with what `revive` makes of its path. */
export const unmark = (marked: unknown, mark: string, revive: (path: string) => unknown): unknown =>
  mapData(marked, (item) => (isString(item) && item.startsWith(mark) ? revive(item.slice(mark.length)) : item));

/*
 * A site writes `onBooked: (booking) => save(booking)` for its own sake, with no thought of what `save` returns or
 * throws. So the guest gets no result from a listener, and no error but one that was made for it.
 */

// A path that ends in `onBooked`, `on_booked`, `onBooked[0]` or `on.booked`.
const LISTENER = /\.(on[^a-z.[][^.[]*|on\.[^.[]+)(\[\d+])*$/;

/** `path` is where the function was in the data or in a call. `answers` names the listeners whose result is meant to cross. */
export function asSiteFunction(run: Handler, path: string, answers: readonly string[]): Handler {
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
