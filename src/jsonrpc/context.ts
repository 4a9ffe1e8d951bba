import { check } from '../base/checks';
import { realm, type ServedCall } from '../core/realm';

export type { ServedCall };

/** The call that a handler is serving. */
export interface CallContext {
  /** Aborts when the caller cancels, times out or goes away. */
  readonly signal: AbortSignal;
  /** The caller's origin as the browser reports it, on a link between windows. */
  readonly origin: string | undefined;
  readonly method: string;
}

export function runInCall<T>(call: ServedCall | undefined, task: () => T): T {
  const state = realm();
  const outer = state.activeCall;
  state.activeCall = call;
  try {
    return task();
  } finally {
    state.activeCall = outer;
  }
}

export const servedCall = (): ServedCall | undefined => realm().activeCall;

export function abortCall(call: ServedCall, reason: unknown): void {
  call.abortReason ??= reason;
  call.controller?.abort(reason);
}

/** Describes the call being served. Use it in a handler, before the first `await`. */
export function currentCall(): CallContext {
  const call = servedCall();
  check(call, 'currentCall()', 'called in a handler, before its first await');
  return {
    method: call.method,
    origin: call.origin,
    get signal() {
      call.controller ??= new AbortController();
      if (call.abortReason) call.controller.abort(call.abortReason);
      return call.controller.signal;
    },
  };
}
