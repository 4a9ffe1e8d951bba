import { check } from '../../base/checks';
import { isString } from '../../base/values';
import type { Transport } from '../../core/link';
import { createConnection } from './connection';
import { guestWire } from './guest';
import { hostWire } from './host';

/**
 * Joins two named peers in one window, such as a page and a content script. Each gives its own `name` and
 * the other's as `peer`; either may start first. Any script in the page can claim a name.
 */
export function windowTransport(names: { name: string; peer: string }): Transport {
  const { name, peer } = names ?? {};
  check(isString(name) && isString(peer) && name !== peer, 'name" and "peer', 'two different strings');
  const channel = JSON.stringify([name, peer].sort());
  const allows = (): boolean => true;
  const connection = createConnection({
    carries: 'clone',
    createWire: (link) => (name < peer ? hostWire : guestWire)(link, { allows, channel }),
    target: () => window,
    // A content script may be injected at any time. Calls still have their own timeout.
    timeout: 0,
    advice: String,
  });
  return {
    ...connection,
    start(link) {
      connection.start(link);
      connection.begin();
    },
  };
}
