import { RpcError } from '../base/errors';
import { listen, stopAll } from '../base/signals';
import { timeoutWithGrace } from '../base/timers';
import type { Link } from '../core/transport';
import type { PortLike } from './endpoint';

/**
 * Reports a port that closes, and a worker that fails to start. Browsers have no event for a worker that ends later.
 */
export interface PortWatcher {
  /** A message has come, so the other side did start. */
  noteMessage(): void;
  /** A call waits. */
  wake(): void;
  stop(): void;
}

// A worker may throw and still go on to make its peer.
const GRACE = 1000;

export function watchPort(port: PortLike, link: Link): PortWatcher {
  let hasStarted = false;
  let failure: RpcError | undefined;
  let cancelTimer: (() => void) | undefined;

  function wake(): void {
    if (!failure || hasStarted) return;
    cancelTimer ??= timeoutWithGrace(GRACE, () => {
      cancelTimer = undefined;
      if (!hasStarted) link.fail(failure as RpcError);
    });
  }

  function onError(event: Event | ErrorEvent): void {
    if (!('message' in event))
      return link.close(new RpcError('LOAD_FAILED', 'The worker did not load. Check its URL and its syntax.'));
    failure ??= new RpcError('LOAD_FAILED', `The worker threw before it made its Peer: ${event.message}`);
    wake();
  }

  function onExit(code: number): void {
    const failedToStart = code && !hasStarted;
    link.close(
      failedToStart ? new RpcError('LOAD_FAILED', `The worker exited with ${code} before it spoke.`) : undefined,
    );
  }

  const stops = [listen(port, 'close', () => link.close()), listen(port, 'exit', onExit), () => cancelTimer?.()];
  // Inside a worker the errors are our own side's, and on a Node worker listening would swallow them.
  if ('onerror' in port && 'terminate' in port) stops.push(listen(port, 'error', onError));
  return { noteMessage: () => void (hasStarted = true), wake, stop: () => stopAll(stops) };
}
