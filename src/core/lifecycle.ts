import type { Emitter } from '../base/emitter';
import { report, RpcError } from '../base/errors';
import { defer, later, markHandled } from '../base/promises';
import type { Link } from './link';

/** `connecting` also covers the wait for the other side to come back. `closed` is final. */
export type PeerState = 'connecting' | 'open' | 'closed';

/** A peer's state, and the events and `ready` promise that follow from it. */
export interface Lifecycle extends Pick<Link, 'open' | 'disconnect' | 'fail' | 'close'> {
  state: PeerState;
  /** Set once closed. */
  closedBy?: RpcError;
  details: { origin?: string };
  ready(): Promise<void>;
  /** Runs `task`, holding back events until the constructor's caller has had the chance to listen. */
  starting(task: () => void): void;
}

export interface LifecycleEffects {
  /** Send what has been queued. */
  open(): void;
  /** Reject every call with `error`, and forget all that belonged to this connection. */
  drop(error: RpcError): void;
  /** Reject the queued calls with `error`. */
  fail(error: RpcError): void;
  close(): void;
}

export function createLifecycle(events: Emitter, effects: LifecycleEffects): Lifecycle {
  let ready = defer<void>();
  let readyFailed = false;
  let hasConnected = false;
  let isFailureHandled = false;
  let isStarting = false;

  function soon(task: () => void): void {
    if (isStarting) later(task);
    else task();
  }

  const emit = (name: string, value?: unknown): void => soon(() => events.emit(name, value));

  function rejectReady(error: RpcError): void {
    readyFailed = !hasConnected;
    void markHandled(ready.promise);
    ready.reject(error);
  }

  function announceFailure(error: RpcError): void {
    soon(() => {
      if (!isFailureHandled && !events.has('error')) {
        isFailureHandled = true;
        report(error);
      }
      events.emit('error', error);
    });
  }

  const lifecycle: Lifecycle = {
    state: 'connecting',
    details: {},
    ready() {
      isFailureHandled ||= !hasConnected;
      return ready.promise;
    },
    starting(task) {
      isStarting = true;
      task();
      isStarting = false;
    },
    open(details = {}) {
      lifecycle.disconnect('the other side started over');
      if (lifecycle.state !== 'connecting') return;
      lifecycle.state = 'open';
      lifecycle.details = details;
      // After a failure, `ready` is a new promise, which a late connection can resolve.
      if (readyFailed) ready = defer();
      readyFailed = false;
      hasConnected = true;
      ready.resolve();
      effects.open();
      if (lifecycle.state === 'open') emit('connect');
    },
    disconnect(reason) {
      if (lifecycle.state !== 'open') return;
      const error = new RpcError('DISCONNECTED', `Disconnected: ${reason}. Calls in flight may or may not have run.`);
      lifecycle.state = 'connecting';
      effects.drop(error);
      emit('disconnect', error);
    },
    fail(error) {
      if (lifecycle.state !== 'connecting') return;
      effects.fail(error);
      rejectReady(error);
      announceFailure(error);
    },
    close(error = new RpcError('DISCONNECTED', 'The other side closed the link.')) {
      const { state } = lifecycle;
      if (state === 'closed') return;
      lifecycle.state = 'closed';
      lifecycle.closedBy = error;
      effects.drop(error);
      effects.close();
      rejectReady(error);
      // An orderly end, by either side, is no failure.
      if (error.code !== 'DESTROYED') {
        if (state === 'open') emit('disconnect', error);
        if (!hasConnected || error.code !== 'DISCONNECTED') announceFailure(error);
      }
      emit('close', error);
    },
  };
  return lifecycle;
}
