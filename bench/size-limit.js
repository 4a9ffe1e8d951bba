// Ceilings just above today's sizes, so that growth is a decision. docs/performance.md has the targets.
export default [
  {
    name: 'dist/xdm.min.js',
    path: '../dist/xdm.min.js',
    // Measured as it is served, not minified a second time.
    modifyEsbuildConfig: (config) => ({ ...config, loader: { '.js': 'copy' } }),
    limit: '21.7 kB',
  },
  { name: '{ Rpc }', path: '../dist/index.js', import: '{ Rpc }', limit: '19.7 kB' },
  { name: '{ Peer, portTransport }', path: '../dist/index.js', import: '{ Peer, portTransport }', limit: '9.4 kB' },
].map((check) => ({ ...check, gzip: true }));
