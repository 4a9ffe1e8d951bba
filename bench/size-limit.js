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
  script('xdm.host.min.js', '20.5 kB'),
  script('xdm.guest.min.js', '20.3 kB'),
  script('xdm.display.min.js', '5.9 kB'),
  script('xdm.min.js', '31 kB'),
  imported('{ Rpc }', 'host', '16.4 kB'),
  imported('{ Rpc }', 'index', '27.2 kB'),
  imported('{ Peer, portTransport }', 'index', '9.6 kB'),
].map((check) => ({ ...check, gzip: true }));
