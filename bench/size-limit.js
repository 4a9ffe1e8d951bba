// Ceilings just above today's sizes, so that growth is a decision.
const script = (file, limit) => ({
  name: `dist/${file}`,
  path: `../dist/${file}`,
  // Measured as it is served, not minified a second time.
  modifyEsbuildConfig: (config) => ({ ...config, loader: { '.js': 'copy' } }),
  limit,
});
const imported = (names, entry, limit) => ({
  name: `${names} of ${entry}`,
  path: `../dist/${entry}.js`,
  import: names,
  limit,
});

export default [
  script('xdm.host.min.js', '25 kB'),
  script('xdm.guest.min.js', '23.7 kB'),
  script('xdm.display.min.js', '5.9 kB'),
  script('xdm.min.js', '36.7 kB'),
  script('easyXDM.min.js', '5.3 kB'),
  imported('{ Rpc }', 'host', '20.4 kB'),
  imported('{ Rpc }', 'index', '31.9 kB'),
  imported('{ Peer, portTransport }', 'index', '13.1 kB'),
].map((check) => ({ ...check, gzip: true }));
