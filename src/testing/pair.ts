import { later } from '../base/promises';
import type { Link, Transport } from '../core/link';

/** Two transports that are joined in memory. They keep no process alive, and need nothing that a test's DOM may lack. */
export interface Pair {
  readonly near: Transport;
  /** Gives the other end. Each call takes the place of the last. */
  createFar(): Transport;
  /** Opens both ends. */
  open(origin?: string): void;
}

export function createPair(): Pair {
  const links: (Link | undefined)[] = [];

  const end = (own: number, onClose: (other: Link) => void): Transport => {
    let link: Link;
    return {
      carries: 'clone',
      start: (started) => void (links[own] = link = started),
      send(message) {
        const to = links[1 - own];
        // A message is a copy already.
        later(() => to?.receive(message));
      },
      close() {
        const other = links[1 - own];
        if (other && links[own] === link) onClose(other);
      },
    };
  };

  return {
    near: end(0, (far) => far.disconnect('the fake host was destroyed')),
    createFar: () => end(1, (near) => near.disconnect('the guest was destroyed')),
    open(origin) {
      for (const link of links) link?.open({ origin });
    },
  };
}
