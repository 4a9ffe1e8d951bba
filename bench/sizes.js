// What the size check measures, beside penpal with iframe-resizer.
import { spawnSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { rivalScript } from './rivals.js';

const gzipped = (text) => gzipSync(text, { level: 9 }).length;

/** Gives rows of a name and gzipped bytes. */
export function measureSizes() {
  const command = ['node_modules/size-limit/bin.js', '--config', 'bench/size-limit.js', '--json'];
  const ours = JSON.parse(spawnSync(process.execPath, command, { encoding: 'utf8' }).stdout);
  const stdin = { contents: `export { connect, WindowMessenger } from 'penpal'`, resolveDir: '.' };
  const [{ text }] = buildSync({ stdin, bundle: true, minify: true, format: 'esm', write: false }).outputFiles;
  const withResizer = (side) => gzipped(text) + gzipped(rivalScript(`@iframe-resizer/${side}/index.umd.js`));
  return [
    ['A site with penpal and iframe-resizer', withResizer('parent')],
    ['A guest with penpal and iframe-resizer', withResizer('child')],
    ...ours.map(({ name, size }) => [name, size]),
  ];
}
