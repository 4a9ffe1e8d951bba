// PAIRING=name runs the contract suite and auto-size with a script build in place of today's library, on either side.
import { readFileSync } from 'node:fs';
import { RELEASE, releasedScript } from './release.js';

const SUITES = ['channels.test.js', 'auto-size.test.js'];

const PAIRINGS = {
  [`host-${RELEASE}`]: { host: releasedScript(), suites: [...SUITES, 'layers.test.js'] },
  [`guest-${RELEASE}`]: { guest: releasedScript(), suites: SUITES },
  // These builds have frames and no other channel.
  roles: { host: 'dist/xdm.host.min.js', guest: 'dist/xdm.guest.min.js', suites: SUITES, grep: 'a frame|auto-size' },
};

export function choosePairing(name) {
  if (name && !PAIRINGS[name]) throw new Error(`PAIRING must be one of ${Object.keys(PAIRINGS)}, not "${name}".`);
  return PAIRINGS[name] ?? {};
}

/** Rollup plugins under which an import of `xdm-sdk` or a role gives the members of the script build `file`, if there is one. */
export function importingScript(file) {
  const members = 'Peer, Rpc, RpcError, currentCall, portTransport, release, transfer';
  const plugin = {
    name: 'importing-script',
    resolveId: (id) => (/^xdm-sdk(\/host|\/guest)?$/.test(id) ? 'xdm-sdk' : null),
    load: (id) =>
      id === 'xdm-sdk' ? `${readFileSync(file, 'utf8')}\nexport const { ${members} } = xdm.noConflict();` : null,
  };
  return file ? [plugin] : [];
}
