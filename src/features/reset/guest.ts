/*
 * How a guest hears that the visitor has signed out, so that it can clear what it has stored.
 *
 *   host → rpc.reset   Its last message. The guest answers on the port in it, once its listeners have finished.
 *   host → welcome     With `reset`, if no guest was there to be told.
 */
import { report } from '../../base/errors';
import { defer, NativePromise } from '../../base/promises';
import { timeoutWithGrace } from '../../base/timers';
import { isHostConfig } from '../../connection/config';
import type { Part } from '../../connection/feature';
import { transfer } from '../../core/realm';
import type { Session } from '../../core/session';

const RESET = 'rpc.reset';
// Milliseconds. Ample for a write to IndexedDB, and a guest that never answers does not keep its frame.
const LONGEST_WAIT = 2000;

/** Tells the guest, and resolves when its frame may go. The connection may be closed at once. */
export function tellOfReset({ notify }: Session): Promise<void> {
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

/** List it after `contextGuest`, and before the role. */
export const resetGuest: Part = (plan) => {
  const { config, handshake } = plan;
  if (isHostConfig(config)) return;
  let announce: () => Promise<unknown>;

  plan.handshake = {
    readWelcome(welcome) {
      // Before `connect` and `data`, whose listeners may read what is stored.
      if (welcome.reset) void announce();
      return handshake?.readWelcome?.(welcome);
    },
  };

  return ({ events, registry }) => {
    announce = () => {
      const work: Promise<unknown>[] = [];
      events.emit('reset', undefined, (result) => work.push(NativePromise.resolve(result).catch(report)));
      return NativePromise.all(work);
    };
    registry.extensions.set(RESET, (port: MessagePort) => void announce().then(() => port.postMessage(0)));
  };
};
