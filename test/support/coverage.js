// npm run coverage: builds dist/ with counters, runs the Node, Chromium and whole-page suites, and reports.
// The counters disturb the tests of size, CSP and stillness, so this is a measurement and not a test run.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { createInstrumenter } from 'istanbul-lib-instrument';
import { rollup } from 'rollup';
import ts from 'typescript';
import { SUBJECTS } from './files.js';
import { BROWSER_GLOBALS } from '../../tools/minify-snippet.js';
import configs from '../../rollup.config.js';

const coverage = {};

/** Runs wherever the library does. Pages and workers end without notice, so it reports as it goes. */
function reportCounters(url) {
  if (globalThis.reportsCoverage) return;
  globalThis.reportsCoverage = true;
  const { stringify } = JSON;
  let last;
  function report() {
    const hits = Object.entries(globalThis.__coverage__ ?? {}).map(([path, { s, f, b }]) =>
      [
        path,
        ...[s, f, b].map((counts) =>
          Object.values(counts)
            .flat()
            .map((count) => +!!count)
            .join(''),
        ),
      ].join(' '),
    );
    const body = stringify(hits.join('\n'));
    if (body !== last) fetch(url, { method: 'POST', body, mode: 'no-cors', keepalive: true }).catch(() => {});
    last = body;
  }
  setInterval(report, 100).unref?.();
  globalThis.addEventListener?.('pagehide', report);
  globalThis.process?.once('beforeExit', report);
}

const collector = createServer(async (request, response) => {
  for (const line of JSON.parse(await text(request).catch(() => '""'))
    .split('\n')
    .filter(Boolean)) {
    const [path, ...bits] = line.split(' ');
    const { s, f, b } = coverage[path];
    [s, f].forEach((counts, kind) =>
      Object.keys(counts).forEach((key, index) => (counts[key] += Number(bits[kind][index]))),
    );
    let index = 0;
    for (const arms of Object.values(b)) arms.forEach((_, arm) => (arms[arm] += Number(bits[2][index++])));
  }
  response.end();
}).listen(0, '127.0.0.1');
await once(collector, 'listening');
const intro = `(${reportCounters})('http://127.0.0.1:${collector.address().port}/');`;

function instrument(path) {
  const instrumenter = createInstrumenter({
    esModules: true,
    parserPlugins: ['typescript'],
    coverageGlobalScope: 'globalThis',
    coverageGlobalScopeFunc: false,
  });
  const code = instrumenter.instrumentSync(readFileSync(path, 'utf8'), path);
  coverage[path] ??= instrumenter.lastFileCoverage();
  return ts.transpileModule(code, { compilerOptions: { target: 'ES2020', module: 'ESNext' } }).outputText;
}

const counters = {
  name: 'counters',
  load(id) {
    // Builds leave code out by those constants, which counters would hide.
    if (id.endsWith('.ts') && !id.endsWith('uses.ts')) return instrument(id);
    if (id !== 'snippet:source') return null;
    const snippet = instrument(resolve('loader/snippet.ts')).replace('export function', 'function');
    return `export default ${JSON.stringify(`function(){${intro}${snippet};snippet(...arguments)}`)};${BROWSER_GLOBALS}`;
  },
};

const run = (command) =>
  once(
    spawn(command, { shell: true, stdio: ['ignore', command.includes('nyc') ? 'inherit' : 'ignore', 'ignore'] }),
    'exit',
  );

try {
  for (const config of configs) {
    // Neither the types nor the declarations that the plugin deals out can hold a statement of ours.
    const isPlain = config === configs.at(-1) || config.output.file?.endsWith('.json');
    const build = await rollup(isPlain ? config : { ...config, plugins: [counters, ...config.plugins] });
    for (const output of [config.output].flat()) await build.write(isPlain ? output : { ...output, intro });
    await build.close();
  }
  console.log('Running the tests.');
  // Under this config the Node tests too import dist/, which has the counters.
  process.env.TSX_TSCONFIG_PATH = 'tsconfig.json';
  await run(`npm test -- ${SUBJECTS.filter((name) => !['tools', 'package'].includes(name)).join(' ')}`);
  mkdirSync('coverage/raw', { recursive: true });
  writeFileSync('coverage/raw/all.json', JSON.stringify(coverage));
  await run('npx nyc report --temp-dir coverage/raw --reporter text --reporter html --extension .ts');
} finally {
  rmSync('dist', { recursive: true, force: true });
  collector.close();
}
