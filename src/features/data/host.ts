/*
 * Both halves of `data`. The host always holds the whole of it, so nothing is lost before a connection or across a reload.
 *
 *   host  → welcome        The latest data, at each connection.
 *   host  → rpc.data       The whole of it again, at each change.
 *   guest → rpc.callData   Calls the function that is at a path now. The host keeps no other, so none can leak.
 */
import { check } from '../../base/checks';
import { RpcError } from '../../base/errors';
import { isRecord, randomId, type Handler } from '../../base/values';
import { isSameValue } from '../../base/same-value';
import { METHOD_NOT_FOUND } from '../../jsonrpc/codes';
import type { Session } from '../../core/session';
import { publicFormOf } from '../../core/values/walk';
import { isHostConfig } from '../../connection/config';
import type { Part } from '../../connection/feature';
import type { Signal } from '../../transport/pipe';
import { asSiteFunction } from '../../parts/both/live-data/site-functions';
import { takeSnapshot, unmark } from '../../parts/both/live-data/snapshot';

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
