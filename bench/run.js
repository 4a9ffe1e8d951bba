// npm run bench [-- --only burst,rows] [--rounds 15] [--write]. The method is in docs/performance.md.
import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import terser from '@rollup/plugin-terser';
import { bundle } from '../test/support/bundle.js';
import { launchChromium } from '../test/support/chromium.js';
import { startSite } from '../test/support/server.js';
import { measureFirstPaint } from './first-paint.js';
import { measurePageCosts } from './page-costs.js';
import { CONTENDERS, formatReport, RACES, writeDocs } from './report.js';

const { values: options } = parseArgs({
  options: { only: { type: 'string' }, rounds: { type: 'string', default: '15' }, write: { type: 'boolean' } },
});
const WARM_UP = 3;
// Milliseconds that one contender may use in one race. The slowest stop early, with at least three samples.
const BUDGET = 20_000;
const rounds = Number(options.rounds);
const wanted = (name) => !options.only || options.only.split(',').includes(name);
const CALL_WORK = [...RACES.map(({ name }) => name), 'stream', 'scaling'];
if (!(rounds >= 1)) throw new Error('--rounds takes a number.');
if (options.write && CALL_WORK.some(wanted) && !CALL_WORK.every(wanted))
  throw new Error('--write needs all of the work on calls, or none: they share a table.');

const site = await startSite();
const browser = await launchChromium({ args: ['--js-flags=--expose-gc', '--enable-precise-memory-info'] });
const [HOST, GUEST] = ['localhost', '127.0.0.1'].map((name) => `http://${name}:${site.port}`);

function serve(path, body) {
  const headers = {
    'content-type': path.endsWith('.js') ? 'text/javascript' : 'text/html',
    'cache-control': 'max-age=3600',
  };
  site.routes.set(path, (response) => response.writeHead(200, headers).end(body));
}

async function openPage(path, html) {
  serve(path, `<!doctype html><meta charset="utf-8"><body>${html}`);
  const page = await browser.newPage();
  await page.goto(HOST + path);
  return page;
}

/** Each contender has a page of its own, so that none pays for the listeners of another. */
async function openContender(name) {
  const code = await bundle(`bench/contenders/${name}.js`, { mode: 'production', plugins: [terser()] });
  serve(`/${name}/guest.js`, `${code};bundled.serve()`);
  serve(`/${name}/guest`, '<!doctype html><meta charset="utf-8"><body><script src="guest.js"></script>');
  serve(
    `/${name}/host.js`,
    `${code};contender=bundled;GUEST_URL="${GUEST}/${name}/guest";WORKER_URL="guest.js";{${readFileSync('bench/workloads.js')}}`,
  );
  const page = await openPage(`/${name}/host`, '<script src="host.js"></script>');
  await page.evaluate('time("frame", "serial", 1)');
  // Playwright has a session for a frame only if it runs in a process of its own.
  await (await page.context().newCDPSession(page.frames()[1])).detach();
  return page;
}

/** Runs every entry once a round, in a rotating order. Gives each one's samples. */
async function interleave(entries, count = rounds, { warmUp = WARM_UP, budget = BUDGET } = {}) {
  const names = Object.keys(entries);
  const samples = Object.fromEntries(names.map((name) => [name, []]));
  const spent = Object.fromEntries(names.map((name) => [name, 0]));
  for (let round = -warmUp; round < count; round++) {
    for (const index of names.keys()) {
      const name = names[(index + round + warmUp) % names.length];
      if (spent[name] > budget && samples[name].length >= 3) continue;
      const start = performance.now();
      const sample = await entries[name]();
      spent[name] += performance.now() - start;
      if (round >= 0 && sample !== null) samples[name].push(sample);
    }
  }
  return samples;
}

try {
  const pages = {};
  for (const name of CALL_WORK.some(wanted) ? CONTENDERS : []) pages[name] = await openContender(name);
  const runner =
    (page, entry, ...args) =>
    () =>
      page.evaluate(([entry, args]) => window[entry](...args), [entry, args]);
  const ours = (...args) => runner(pages['xdm-sdk'], ...args);
  const results = {
    machine: `Chromium ${browser.version()}, ${cpus().length} cores of ${cpus()[0].model}`,
    races: [],
    streams: {},
    scaling: {},
  };

  for (const channel of ['frame', 'worker']) {
    for (const { name, size, title, repeat = 1 } of RACES) {
      if (!wanted(name) || (name === 'widgets' && channel === 'worker')) continue;
      console.error(`${channel}: ${title}`);
      const entries = CONTENDERS.map((contender) => [contender, runner(pages[contender], 'time', channel, name, size)]);
      results.races.push({
        channel,
        name,
        title,
        samples: await interleave(Object.fromEntries(entries), rounds * repeat),
      });
    }
    if (wanted('stream'))
      results.streams[channel] = await interleave(
        { stream: ours('time', channel, 'stream', 100_000), calls: ours('time', channel, 'serial', 100_000) },
        3,
      );
  }
  for (const [name, size] of wanted('scaling') ? Object.entries({ burst: 5000, rows: 10_000, widgets: 5 }) : []) {
    console.error(`scaling: ${name}`);
    const entries = {
      time: ours('time', 'frame', name, size),
      time10: ours('time', 'frame', name, size * 10),
      memory: ours('weigh', name, size),
      memory10: ours('weigh', name, size * 10),
    };
    results.scaling[name] = { size, samples: await interleave(entries) };
  }
  if (wanted('page')) results.pageCosts = await measurePageCosts({ serve, openPage, guestSite: GUEST });
  if (wanted('paint'))
    results.firstPaint = await measureFirstPaint(browser, (entries) =>
      interleave(entries, Math.ceil(rounds / 2), { warmUp: 0, budget: Infinity }),
    );

  console.log(Object.values(formatReport(results)).join('\n\n'));
  if (options.write) await writeDocs(results);
} finally {
  await browser.close();
  site.close();
}
