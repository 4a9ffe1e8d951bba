// Ceilings just above today's sizes, so that growth is a decision.
import { builtScripts } from './built-scripts.js';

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

const built = (name, files, limit) => ({ ...script('', limit), name, path: builtScripts(...files.split(' ')) });

export default [
  built('A site with one inline widget', 'inline sdk engine', '32.6 kB'),
  built('A site with an unopened launcher', 'launcher sdk', '11.2 kB'),
  built('A site with an opened launcher', 'launcher sdk engine dialog', '42.5 kB'),
  built('The site of a new project, with its chat unopened', 'scaffold sdk engine', '41.5 kB'),
  built('A guest, until a layer is likely', 'inline widget', '26.4 kB'),
  built('A guest, with its layers', 'inline widget layers', '35 kB'),
  script('xdm.host.min.js', '37.5 kB'),
  script('xdm.guest.min.js', '32.7 kB'),
  script('xdm.display.min.js', '12 kB'),
  script('xdm.lazy.min.js', '13.2 kB'),
  script('xdm.engine.min.js', '39.5 kB'),
  imported('{ defineSdk }', 'lazy', '8.5 kB'),
  script('xdm.min.js', '57.4 kB'),
  script('easyXDM.min.js', '5.5 kB'),
  imported('{ Rpc }', 'host', '27.9 kB'),
  imported('{ Rpc }', 'index', '48.6 kB'),
  imported('{ loadSdk }', 'loader', '1.4 kB'),
  imported('{ loadSdk, defineElement }', 'loader', '2.9 kB'),
  ...['react', 'vue'].flatMap((framework) => [
    imported('{ createComponent }', framework, '1.1 kB'),
    imported('{ Widget }', framework, '30.5 kB'),
    imported('{ useHost }', framework, '37.9 kB'),
  ]),
  imported('{ Rpc }', 'guest', '35.6 kB'),
  imported('{ Peer, portTransport }', 'index', '13.1 kB'),
].map((check) => ({ ...check, gzip: true }));
