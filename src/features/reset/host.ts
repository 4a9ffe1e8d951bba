/*
 * How a guest hears that the visitor has signed out, so that it can clear what it has stored.
 *
 *   host → rpc.reset   Its last message. The guest answers on the port in it, once its listeners have finished.
 *   host → welcome     With `reset`, if no guest was there to be told.
 */
import { defer } from '../../base/promises';
import { timeoutWithGrace } from '../../base/timers';
import type { Side } from '../../connection/feature';
import { transfer } from '../../core/realm';

export const RESET = 'rpc.reset';
// Milliseconds. Ample for a write to IndexedDB, and a guest that never answers does not keep its frame.
const LONGEST_WAIT = 2000;

/** Tells the guest, and resolves when its frame may go. The connection may be closed at once. */
export function tellOfReset({ notify }: Pick<Side, 'notify'>): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  const { promise, resolve } = defer<void>();
  const cancel = timeoutWithGrace(LONGEST_WAIT, finish);

  function finish(): void {
    cancel();
    port1.close();
    resolve();
  }

  port1.onmessage = finish;
  notify(RESET, [transfer(port2)]);
  return promise;
}
