import { listen, stopAll } from '../base/signals';
import type { Part } from './feature';
import { isBlank, reloadFrame } from './frame';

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

/**
 * Keeps a frame that nobody gave a container in the page, when a router such as Turbo replaces or rewrites the body.
 * It moves out of the body, so this happens once at most. Returns a stopper.
 */
export function outlastBody(iframe: HTMLIFrameElement): () => void {
  const { documentElement: root, body } = document;
  // If the frame goes and this stays, a script removed the frame on purpose, and it is not put back.
  const marker = new Comment();
  const observer = new MutationObserver(() => {
    if (iframe.isConnected) return;
    if (!marker.isConnected) root.append(iframe);
    stop();
  });

  function stop(): void {
    observer.disconnect();
    marker.remove();
  }

  iframe.before(marker);
  for (const parent of [root, body]) observer.observe(parent, { childList: true });
  return stop;
}
