import { listen, stopAll } from '../base/signals';
import { isBlank, reloadFrame } from '../frame/source';
import type { Part } from './feature';

// A connection that keeps dropping must not keep reloading.
const MOST_RETRIES = 3;

/** Loads the frame again when the network returns, if its guest may have failed for want of it. */
export const retryOnline: Part = ({ config, role }) => {
  const iframe = role?.iframe;
  if (!iframe) return;

  return ({ events }) => {
    const armed: (() => void)[] = [];
    const disarm = (): void => stopAll(armed);
    let retries = 0;

    const reload = (): void => {
      if (!isBlank(iframe) && iframe.isConnected && retries++ < MOST_RETRIES) reloadFrame(iframe);
    };

    function arm(): void {
      if (!armed.length) armed.push(listen(window, 'online', reload));
    }

    // An adopted frame may be in use with no guest, so a timeout alone is no reason to reload it.
    if (config.remote || !navigator.onLine) arm();
    events.on('connect', disarm);
    events.on('disconnect', () => navigator.onLine || arm());
    events.on('close', disarm);
  };
};
