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
  built('A site with one inline widget', 'inline sdk engine', '31.3 kB'),
  built('A site with an unopened launcher', 'launcher sdk', '9.7 kB'),
  built('A site with an opened launcher', 'launcher sdk engine dialog', '39 kB'),
  built('The site of a new project, with its chat unopened', 'scaffold sdk engine', '39.5 kB'),
  built('A guest, until a layer is likely', 'inline widget', '26.3 kB'),
  built('A guest, with its layers', 'inline widget layers', '34.4 kB'),
  script('xdm.host.min.js', '36.1 kB'),
  script('xdm.guest.min.js', '32.1 kB'),
  script('xdm.display.min.js', '9.9 kB'),
  script('xdm.lazy.min.js', '11.7 kB'),
  script('xdm.engine.min.js', '37 kB'),
  imported('{ defineSdk }', 'lazy', '7.5 kB'),
  script('xdm.min.js', '55.4 kB'),
  script('easyXDM.min.js', '5.5 kB'),
  imported('{ Rpc }', 'host', '27.4 kB'),
  imported('{ Rpc }', 'index', '47.6 kB'),
  imported('{ loadSdk }', 'loader', '1.3 kB'),
  imported('{ loadSdk, defineElement }', 'loader', '2.5 kB'),
  ...['react', 'vue'].flatMap((framework) => [
    imported('{ createComponent }', framework, '1 kB'),
    imported('{ Widget }', framework, '30 kB'),
    imported('{ useHost }', framework, '37.2 kB'),
  ]),
  imported('{ Rpc }', 'guest', '35 kB'),
  imported('{ Peer, portTransport }', 'index', '13.1 kB'),
].map((check) => ({ ...check, gzip: true }));
