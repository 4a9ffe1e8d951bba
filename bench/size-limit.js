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
  script('xdm.host.min.js', '21.9 kB'),
  script('xdm.guest.min.js', '20.6 kB'),
  script('xdm.display.min.js', '6 kB'),
  script('xdm.min.js', '32.7 kB'),
  imported('{ Rpc }', 'host', '17.2 kB'),
  imported('{ Rpc }', 'index', '28.2 kB'),
  imported('{ Peer, portTransport }', 'index', '9.6 kB'),
].map((check) => ({ ...check, gzip: true }));
