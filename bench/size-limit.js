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
  script('xdm.host.min.js', '37.4 kB'),
  script('xdm.guest.min.js', '32.2 kB'),
  script('xdm.display.min.js', '9.8 kB'),
  script('xdm.lazy.min.js', '11.3 kB'),
  script('xdm.engine.min.js', '39 kB'),
  imported('{ defineSdk }', 'lazy', '7 kB'),
  script('xdm.min.js', '56 kB'),
  script('easyXDM.min.js', '5.3 kB'),
  imported('{ Rpc }', 'host', '27.7 kB'),
  imported('{ Rpc }', 'index', '45.8 kB'),
  imported('{ loadSdk }', 'loader', '1.3 kB'),
  imported('{ loadSdk, defineElement }', 'loader', '2.4 kB'),
  ...['react', 'vue'].flatMap((framework) => [
    imported('{ createComponent }', framework, '0.9 kB'),
    imported('{ Widget }', framework, '29.8 kB'),
    imported('{ useHost }', framework, '35.3 kB'),
  ]),
  imported('{ Rpc }', 'guest', '33.6 kB'),
  imported('{ Peer, portTransport }', 'index', '13.7 kB'),
].map((check) => ({ ...check, gzip: true }));
