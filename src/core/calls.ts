import { RpcError } from '../base/errors';
import { attempt, defer, markHandled, type Deferred } from '../base/promises';
import { onAbort } from '../base/signals';
import { isPrerendering, timeoutWithGrace } from '../base/timers';
import type { Transport } from './link';
import { limitExceeded, type Limits } from './options';
import type { Outbox } from './outbox';
import { CANCEL, ITEMS, METHOD_NOT_FOUND, type Message } from './protocol';
import type { References } from './values/references';
import { fromWireError } from './wire-error';

interface PendingCall {
  outcome: Deferred<unknown>;
  method: string;
  timeout: number;
  /** 0 until it is known. */
  deadline: number;
  signal: AbortSignal | undefined;
  stopListening: (() => void) | undefined;
}

/** Our calls that await an answer. Leaving `pending` is the only way to settle, so each settles once. */
export interface Calls {
  start(method: string, params: unknown, timeout: number, signal?: AbortSignal): Promise<unknown>;
  settle(response: Message): void;
  reject(id: unknown, error: unknown): void;
  /** The link failed as a whole, which is reported once by an event and not by each unawaited call. */
  rejectAll(error: RpcError): void;
  /** Wakes the transport from now on, for as long as anything waits. */
  watch(): void;
  readonly pending: Map<unknown, PendingCall>;
}

// How often the transport may check that the other side still exists, while calls wait.
const WAKE_INTERVAL = 400;
// Reading the clock costs as much as the rest of a call, so a timeout this long counts from the next wake.
const LONG_TIMEOUT = 20_000;

/** While anything is `expecting`, as a stream that has given credit is, the transport is woken as it is for a call. */
export function createCalls(
  transport: Transport,
  outbox: Outbox,
  references: References,
  limits: Limits,
  expecting: Set<unknown>,
  isOptional?: (method: string) => boolean,
): Calls {
  const pending = new Map<unknown, PendingCall>();
  // Never reused, so a late answer cannot meet a new call. Starts at 1: xdm.js and easyXDM take 0 for a notification.
  let lastId = 0;
  /** The pending calls that deliver an item of a stream. Credit bounds those, so the limit does not count them. */
  let deliveries = 0;
  // One timer serves every call.
  let timerDue = Infinity;
  let cancelTimer: (() => void) | undefined;

  const isWaiting = (): number => pending.size + expecting.size;

  function take(id: unknown): PendingCall | undefined {
    const call = pending.get(id);
    pending.delete(id);
    call?.stopListening?.();
    if (call?.method === ITEMS) deliveries--;
    return call;
  }

  function reject(id: unknown, error: unknown): void {
    take(id)?.outcome.reject(error);
  }

  function cancel(id: number, reason: unknown): void {
    reject(id, reason);
    // This only lets the handler stop early, so it may fail.
    if (!outbox.withdraw(id)) attempt(() => outbox.send({ jsonrpc: '2.0', method: CANCEL, params: { id } }));
  }

  function timedOut(id: number, { method, timeout }: PendingCall): RpcError {
    const advice = outbox.queue.has(id)
      ? 'It was never sent: the other side has not connected.'
      : 'Check its handler, or raise "timeout".';
    return new RpcError('TIMEOUT', `"${method}" got no answer in ${timeout} ms. ${advice}`);
  }

  const listenForAbort = (id: number, signal: AbortSignal): (() => void) =>
    onAbort(signal, () => cancel(id, signal.reason));

  function watch(deadline: number): void {
    const now = performance.now();
    const due = Math.min(deadline, now + WAKE_INTERVAL);
    if (due >= timerDue) return;
    cancelTimer?.();
    timerDue = due;
    cancelTimer = timeoutWithGrace(due - now, sweep);
  }

  function sweep(cutoff: number): void {
    timerDue = Infinity;
    if (isWaiting()) transport.wake?.();
    let earliest = Infinity;
    const now = performance.now();
    pending.forEach((call, id) => {
      const deadline = (call.deadline ||= now + (call.timeout || Infinity));
      if (deadline > cutoff) earliest = Math.min(earliest, deadline);
      else cancel(id as number, timedOut(id as number, call));
    });
    if (isWaiting()) watch(earliest);
  }

  return {
    start(method, params, timeout, signal) {
      const outcome = defer<unknown>();
      const id = ++lastId;
      try {
        if (signal?.aborted) throw signal.reason;
        if (method === ITEMS) deliveries++;
        else if (pending.size - deliveries >= limits.calls) throw limitExceeded(`Calling "${method}"`, 'calls', limits);
        const stopListening = signal && listenForAbort(id, signal);
        const call: PendingCall = { outcome, method, timeout, deadline: 0, signal, stopListening };
        pending.set(id, call);
        if (timeout && timeout < LONG_TIMEOUT && !isPrerendering())
          watch((call.deadline = performance.now() + timeout));
        else if (timerDue === Infinity) watch(Infinity);
        outbox.send({ jsonrpc: '2.0', id, method, params });
      } catch (error) {
        take(id);
        outcome.reject(error);
      }
      return outcome.promise;
    },
    settle(response) {
      const call = take(response.id);
      if (!call || response.error != null) references.discard(response);
      if (!call) return;
      if (response.error?.code === METHOD_NOT_FOUND && isOptional?.(call.method))
        return call.outcome.resolve(undefined);
      try {
        if (response.error != null) throw fromWireError(response.error, call.method);
        call.outcome.resolve(response['rpc.void'] ? undefined : references.read(response, 'result', call.signal));
      } catch (error) {
        call.outcome.reject(error);
      }
    },
    reject,
    rejectAll(error) {
      cancelTimer?.();
      timerDue = Infinity;
      pending.forEach((call, id) => {
        void markHandled(call.outcome.promise);
        outbox.withdraw(id as number);
        reject(id, error);
      });
    },
    watch: () => void (timerDue === Infinity && watch(Infinity)),
    pending,
  };
}
