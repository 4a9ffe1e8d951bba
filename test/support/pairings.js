// PAIRING=name runs the contract suite and auto-size with a script build in place of today's library, on either side.
import { readFileSync } from 'node:fs';
import { RELEASE, releasedScript } from './release.js';

const SUITES = ['test/transport/channels.karma.js', 'test/size/auto-size.karma.js'];

export const PAIRINGS = {
  [`host-${RELEASE}`]: { host: releasedScript(), suites: [...SUITES, 'test/layers/layers.karma.js'] },
  [`guest-${RELEASE}`]: { guest: releasedScript(), suites: SUITES },
  // These builds have frames and no other channel.
  roles: { host: 'dist/xdm.host.min.js', guest: 'dist/xdm.guest.min.js', suites: SUITES, grep: 'a frame|auto-size' },
};

export function choosePairing(name) {
  if (name && !PAIRINGS[name]) throw new Error(`PAIRING must be one of ${Object.keys(PAIRINGS)}, not "${name}".`);
  return PAIRINGS[name] ?? {};
}

/** esbuild plugins under which an import of `xdm-sdk` or a role gives the members of the script build `file`, if there is one. */
export function importingScript(file) {
  const members = 'Peer, Rpc, RpcError, currentCall, portTransport, release, transfer';
  const plugin = {
    name: 'importing-script',
    setup(build) {
      build.onResolve({ filter: /^xdm-sdk(\/host|\/guest)?$/ }, () => ({ path: file, namespace: 'script' }));
      build.onLoad({ filter: /./, namespace: 'script' }, () => ({
        contents: `${readFileSync(file, 'utf8')}\nexport const { ${members} } = xdm.noConflict();`,
      }));
    },
  };
  return file ? [plugin] : [];
}
