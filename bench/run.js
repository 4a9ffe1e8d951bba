// npm run bench [-- --only burst,rows] [--rounds 15] [--channel frame] [--against penpal] [--write]. The method is in docs/performance.md.
import { existsSync, readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import terser from '@rollup/plugin-terser';
import { bundle } from './bundle.js';
import { launchChromium } from '../test/support/chromium.js';
import { startSite } from '../test/support/server.js';
import { measureFirstPaint } from './first-paint.js';
import { measureGuestCpu } from './guest-cpu.js';
import { measurePageCosts } from './page-costs.js';
import { BURSTS, CONTENDERS, formatReport, RACES, writeDocs } from './report.js';
import { measureSizes } from './sizes.js';

const { values: options } = parseArgs({
  options: {
    only: { type: 'string' },
    channel: { type: 'string' },
    against: { type: 'string' },
    rounds: { type: 'string', default: '15' },
    write: { type: 'boolean' },
  },
});
// Milliseconds that one contender may use in one race. The slowest stop early, with at least three samples.
const BUDGET = 40_000;
const rounds = Number(options.rounds);
const wanted = (name) => !options.only || options.only.split(',').includes(name);
const CALL_WORK = [...RACES.map(({ name }) => name), 'stream'];
if (!(rounds >= 1)) throw new Error('--rounds takes a number.');
if (options.write && CALL_WORK.some(wanted) && (!CALL_WORK.every(wanted) || options.channel || options.against))
  throw new Error('--write needs all of the work on calls, or none: they share a table.');

const site = await startSite();
const browser = await launchChromium({ args: ['--js-flags=--expose-gc', '--enable-precise-memory-info'] });
const [HOST, GUEST] = ['localhost', '127.0.0.1'].map((name) => `http://${name}:${site.port}`);

function serve(path, body) {
  const headers = {
    'content-type': path.endsWith('.js') ? 'text/javascript' : 'text/html',
    'cache-control': 'max-age=3600',
    'access-control-allow-origin': '*',
  };
  site.routes.set(path, (response) => response.writeHead(200, headers).end(body));
}

async function openPage(path, html) {
  serve(path, `<!doctype html><meta charset="utf-8"><body>${html}`);
  const page = await browser.newPage();
  await page.goto(HOST + path);
  return page;
}

const minified = (file) => bundle(file, [terser()]);

/** Serves a contender's pages under its name. */
async function serveContender(name) {
  const code = await minified(`bench/contenders/${name}.js`);
  for (const side of ['frame', 'worker']) {
    const own = `bench/contenders/${name}/${side}.js`;
    serve(`/${name}/${side}.js`, `${existsSync(own) ? await minified(own) : code};bundled.serve()`);
  }
  serve(`/${name}/host`, '<!doctype html><meta charset="utf-8"><body><script src="host.js"></script>');
  serve(`/${name}/guest`, '<!doctype html><meta charset="utf-8"><body><script src="frame.js"></script>');
  serve(
    `/${name}/host.js`,
    `${code};contender=bundled;GUEST_URL=origin.replace("host","guest")+"/${name}/guest";WORKER_URL="worker.js";{${readFileSync('bench/workloads.js')}}`,
  );
}

const busyTime = () => cpus().reduce((sum, { times }) => sum + times.user + times.sys, 0);

/** A browser goes on working for a while after it has loaded a page, and would compete for the cores. */
async function untilQuiet() {
  for (let tries = 0; tries < 60; tries++) {
    const before = busyTime();
    await setTimeout(50);
    if (busyTime() - before <= 20) return;
  }
}

let visits = 0;

/** Goes to two sites that the browser has never seen, so the processes are new and no code is cached. */
async function visit(page, path) {
  await page.goto(`http://host${++visits}.test:${site.port}/${path}/host`);
  await untilQuiet();
}

async function timeFresh(page, path, channel, name, size) {
  await visit(page, path);
  if (name !== 'widgets') {
    await page.evaluate((channel) => window.connect(channel), channel);
    await untilQuiet();
  }
  const time = await page.evaluate((work) => window.timeFresh(...work), [channel, name, size]);
  // Playwright has a session for a frame only if it runs in a process of its own.
  if (channel === 'frame' && name === 'serial') await (await page.context().newCDPSession(page.frames()[1])).detach();
  return time;
}

/** Runs every entry once a round, in a rotating order. Gives each one's samples. */
async function interleave(entries, count = rounds, { warmUp = 0, budget = BUDGET } = {}) {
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

async function measureCalls() {
  const contenders = options.against ? ['xdm-sdk', ...options.against.split(',')] : CONTENDERS;
  const [races, streams] = [[], {}];
  const page = await browser.newPage();
  for (const name of contenders) await serveContender(name);
  for (const channel of options.channel ? [options.channel] : ['frame', 'worker']) {
    const race = (paths, name, size, count) =>
      interleave(
        Object.fromEntries(paths.map((path) => [path, () => timeFresh(page, path, channel, name, size)])),
        count,
      );
    for (const { name, size, title, repeat = 1 } of RACES) {
      if (!wanted(name) || (name === 'widgets' && channel === 'worker')) continue;
      console.error(`${channel}: ${title}`);
      races.push({ channel, name, title, samples: await race(contenders, name, size, rounds * repeat) });
    }
    if (wanted('stream')) streams[channel] = await race(['xdm-sdk'], 'stream', 100_000, rounds);
  }
  await page.close();
  return { races, streams, rounds };
}

async function measureBursts() {
  const { contenders, works, size } = BURSTS;
  const bursts = {};
  const page = await browser.newPage();
  for (const name of contenders) await serveContender(name);
  for (const [work, title] of Object.entries(works)) {
    const entries = contenders.map((name) => [name, () => timeFresh(page, name, 'frame', work, size)]);
    bursts[title] = await interleave(Object.fromEntries(entries));
  }
  await page.close();
  return bursts;
}

/** Ratios are of warm code, or the cost of compiling would flatter the larger size. */
async function measureLimits() {
  const [scaling, refusals] = [{}, {}];
  const compare = (sample) => interleave({ usual: () => sample(1), tenfold: () => sample(10) }, rounds, { warmUp: 3 });
  await serveContender('xdm-sdk');
  const host = await browser.newPage();
  await visit(host, 'xdm-sdk');
  for (const [title, name, size] of [
    ['calls at once', 'burst', 5000],
    ['rows', 'rows', 10_000],
    ['widgets', 'widgets', 5],
  ]) {
    scaling[title] = await compare(async (factor) => ({
      size,
      time: await host.evaluate(`time('frame', '${name}', ${size * factor})`),
      memory: await host.evaluate(`weigh('${name}', ${size * factor})`),
    }));
  }
  await host.close();
  serve('/limits.js', await minified('bench/limits.js'));
  const page = await openPage('/limits', '<script src="/limits.js"></script>');
  const run = (entry, ...args) => page.evaluate(([entry, args]) => window.bundled[entry](...args), [entry, args]);
  for (const name of await page.evaluate('Object.keys(bundled.LOADS)'))
    scaling[name] = await compare((factor) => run('load', name, factor));
  for (const name of await page.evaluate('Object.keys(bundled.EXCESSES)'))
    Object.assign(refusals, await interleave({ [name]: () => run('exceed', name) }, 5));
  await page.close();
  return { scaling, refusals };
}

try {
  const results = { machine: `Chromium ${browser.version()}, ${cpus().length} cores of ${cpus()[0].model}` };
  if (CALL_WORK.some(wanted)) results.calls = await measureCalls();
  if (wanted('size')) results.sizes = measureSizes();
  if (wanted('floor')) results.bursts = await measureBursts();
  if (wanted('limits')) results.limits = await measureLimits();
  if (wanted('page')) results.pageCosts = await measurePageCosts({ serve, openPage, guestSite: GUEST });
  if (wanted('cpu')) {
    const inRounds = (entries) => interleave(entries, Math.ceil(rounds / 3));
    results.guestCpu = await measureGuestCpu({ serve, openPage, guestSite: GUEST, interleave: inRounds });
  }
  if (wanted('paint'))
    results.firstPaint = await measureFirstPaint(browser, (entries) =>
      interleave(entries, Math.ceil(rounds / 2), { budget: Infinity }),
    );

  console.log(Object.values(formatReport(results)).join('\n\n'));
  if (options.write) await writeDocs(results);
} finally {
  await browser.close();
  site.close();
}
