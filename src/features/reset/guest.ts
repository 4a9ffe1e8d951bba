import { report } from '../../base/errors';
import { NativePromise } from '../../base/promises';
import type { Additions, Side } from '../../connection/feature';
import { RESET } from './host';

/** host.ts has the protocol. */
export function resetGuest({ events }: Side): Additions {
  function announce(): Promise<unknown> {
    const work: Promise<unknown>[] = [];
    events.emit('reset', undefined, (result) => work.push(NativePromise.resolve(result).catch(report)));
    return NativePromise.all(work);
  }

  return {
    // Before `connect` and `data`, whose listeners may read what is stored.
    onWelcome: (welcome) => welcome.reset && announce(),
    methods: { [RESET]: (port: MessagePort) => void announce().then(() => port.postMessage(0)) },
  };
}
