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
  ignore: ['react', 'vue'],
  limit,
});

export default [
  script('xdm.host.min.js', '34 kB'),
  script('xdm.guest.min.js', '31.4 kB'),
  script('xdm.display.min.js', '9.4 kB'),
  script('xdm.lazy.min.js', '8.9 kB'),
  script('xdm.engine.min.js', '36.6 kB'),
  imported('{ defineSdk }', 'lazy', '4.5 kB'),
  script('xdm.min.js', '52.7 kB'),
  script('easyXDM.min.js', '5.3 kB'),
  imported('{ Rpc }', 'host', '26.3 kB'),
  imported('{ Rpc }', 'index', '44.5 kB'),
  imported('{ loadSdk }', 'loader', '1.3 kB'),
  imported('{ loadSdk, defineElement }', 'loader', '2.1 kB'),
  ...['react', 'vue'].flatMap((framework) => [
    imported('{ createComponent }', framework, '1 kB'),
    imported('{ Widget }', framework, '28.5 kB'),
    imported('{ useHost }', framework, '34.6 kB'),
  ]),
  imported('{ Rpc }', 'guest', '32.7 kB'),
  imported('{ Peer, portTransport }', 'index', '13.3 kB'),
].map((check) => ({ ...check, gzip: true }));
