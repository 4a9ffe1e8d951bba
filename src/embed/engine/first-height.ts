import { stopAll } from '../../base/signals';
import { later } from '../../base/promises';
import { timeoutWithGrace } from '../../base/timers';
import { WATCH_FRAME } from '../../features/size/guest';
import { PING } from '../../connection/guest';
import type { RpcInstance } from '../../connection/rpc';

// Milliseconds. A guest that sizes itself by hand does so as it connects.
const TIME_TO_SIZE_BY_HAND = 100;
// Milliseconds after which a guest that gives no height, as in a hidden tab, is shown anyway.
const LONGEST_WAIT = 5000;

/**
 * Calls `done` once the guest that just connected has its first real height, or is not going to give one. It goes by
 * the messages, because the vendor may serve `resizeIframe` itself. Returns a canceller.
 */
export function awaitFirstHeight(rpc: RpcInstance, isOurWire: boolean, done: (isSized: boolean) => void): () => void {
  let sizesItself = false;
  const stops = [
    timeoutWithGrace(LONGEST_WAIT, () => finish(false)),
    rpc.on('message', ({ direction, message }) => {
      const { method, params } = Object(message) as { method?: string; params?: { tentative?: true }[] };
      if (direction === 'out') return;
      sizesItself ||= method === WATCH_FRAME;
      // The request has yet to be served.
      if (method === 'resizeIframe' && !params?.[0]?.tentative) later(() => finish(true));
    }),
  ];

  function finish(isSized: boolean): void {
    if (!stops.length) return;
    stopAll(stops);
    done(isSized);
  }

  function waitForManualResize(): void {
    if (stops.length && !sizesItself) stops.push(timeoutWithGrace(TIME_TO_SIZE_BY_HAND, () => finish(false)));
  }

  // A guest may be busy for long as it connects. Any answer shows that it is idle.
  if (isOurWire) rpc.call(PING).then(waitForManualResize, waitForManualResize);
  else waitForManualResize();
  return () => stopAll(stops);
}
