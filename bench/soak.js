// npm run soak [-- --write]: calls and updates through reloads, moves and removals; then rounds of create and destroy,
// of opening and closing overlays, and of whole visits in the lazy form. Bounded.
/* global gc */
import { deepStrictEqual, ok } from 'node:assert';
import { launchChromium } from '../test/support/chromium.js';
import { startSite } from '../test/support/server.js';
import { writeSection } from './report.js';

const CALLS = 100_000;
const UPHEAVALS = 200;
const ROUNDS = 1000;
const VISITS = 300;
// Rounds after which each kind of work repeats. What a page holds depends on where in that it stops.
const CYCLE = 12;
// Bytes of heap a round. Any object of ours that stayed behind would hold several kilobytes.
const FLAT = 100;

/** Runs in the host. Calls have no timeout, so one that the library loses hangs and is counted. */
async function callThroughUpheavals({ remote, calls, upheavals }) {
  let seed = 20261220;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const pause = (time) => new Promise((resolve) => setTimeout(resolve, time));
  const runs = new Uint8Array(calls);
  const tally = { answered: 0, disconnected: 0, wrong: 0, stale: 0 };
  const rpc = new xdm.Rpc(
    { remote, container: document.body },
    { timeout: 0, methods: { ran: (n) => void runs[n]++ } },
  );
  const nextEvent = (name) => new Promise((resolve) => rpc.on(name, resolve));
  const actions = [
    () => rpc.notify('reload'),
    () => document.body.append(rpc.iframe),
    async () => {
      rpc.iframe.remove();
      await pause(random() * 80);
      document.body.append(rpc.iframe);
    },
  ];
  let next = 0;
  function startCalls(count) {
    for (const end = next + count; next < end; next++) {
      const n = next;
      rpc.remote.work(n).then(
        (answer) => tally[answer === n && runs[n] === 1 ? 'answered' : 'wrong']++,
        (error) => tally[error.code === 'DISCONNECTED' ? 'disconnected' : 'wrong']++,
      );
    }
  }

  await rpc.ready;
  const share = calls / upheavals / 5;
  for (let round = 0; round < upheavals; round++) {
    startCalls(share * 3);
    await pause(random() * 25);
    const reconnected = nextEvent('connect');
    const upset = actions[Math.floor(random() * actions.length)]();
    startCalls(share);
    await pause(random() * 60);
    rpc.update({ round, ask: () => round });
    startCalls(share);
    await upset;
    await Promise.race([
      reconnected,
      pause(20_000).then(() => Promise.reject(new Error(`No reconnection in round ${round}`))),
    ]);
    if (`${await rpc.remote.latest()}` !== `${round},${round}`) tally.stale++;
  }
  for (let waited = 0; rpc.stats().pending && waited < 100; waited++) await pause(100);
  await pause(0);
  const outcome = {
    ...tally,
    hung: calls - tally.answered - tally.disconnected - tally.wrong,
    runTwice: runs.filter((count) => count > 1).length,
  };
  rpc.destroy();
  return outcome;
}

/** Runs in the host. Destroys before the frame loads, with calls and references live, or after an answer. */
async function createAndDestroy({ remote, rounds }) {
  for (let round = 0; round < rounds; round++) {
    const rpc = new xdm.Rpc({ remote, container: document.body, allowViewport: true }, { methods: { ran() {} } });
    if (round % 4) await rpc.remote.watch();
    rpc.remote.work(0, () => {});
    rpc.destroy();
  }
  gc();
}

/** Runs in the host. Each opening brings new options and a new callback. Gives how many of them a guest missed. */
async function openAndClose({ remote, rounds }) {
  const modes = ['modal', 'drawer', 'launcher'];
  const widgets = Object.fromEntries(modes.map((mode) => [mode, { remote, live: true, display: xdm[mode]() }]));
  window.Acme ??= xdm.defineSdk({ namespace: 'Acme', widgets });
  let stale = 0;
  for (let round = 0; round < rounds; round++) {
    const mode = modes[round % modes.length];
    const widget = await Acme('open', mode, { round, ask: () => round });
    if (`${await widget.remote.latest()}` !== `${round},${round}`) stale++;
    if (round % 2) await Acme('close', mode);
    else await widget.remote.leave();
  }
  // Until the last timer has run, or five seconds.
  for (let waited = 0; window.liveTimers.size && waited < 50; waited++)
    await new Promise((resolve) => setTimeout(resolve, 100));
  return stale;
}

/** Runs in the host, on the lazy form. Each visitor signs in, opens a menu and a dialog over the site, and signs out. */
async function signInAndOut({ remote, rounds }) {
  const until = async (isDone) => {
    for (const end = Date.now() + 20_000; !isDone(); await new Promise(requestAnimationFrame))
      if (Date.now() > end) throw new Error(`Never came true: ${isDone}`);
  };
  const widgets = { form: { remote, overlap: true }, chat: { remote, display: xdm.launcher({ remember: true }) } };
  window.Acme ??= xdm.defineSdk({ namespace: 'Acme', widgets, engine: { src: '/dist/xdm.engine.min.js' } });
  window.box ??= document.body.appendChild(document.createElement('div'));
  let stale = 0;
  for (let round = 0; round < rounds; round++) {
    await Acme('configure', { round, ask: () => round });
    const [form, chat] = await Promise.all([Acme('mount', 'form', window.box), Acme('open', 'chat')]);
    if (`${await chat.remote.latest()}` !== `${round},${round}`) stale++;
    await until(() => window.box.offsetHeight);
    await form.remote.showLayer(round % 2 ? 'menu' : 'dialog');
    const { iframe } = form;
    await until(() => iframe.popover);
    await Acme('reset');
    await Acme('unmount', window.box);
    if (document.querySelector('[popover]') || sessionStorage.length) stale++;
  }
  for (let waited = 0; window.liveTimers.size && waited < 50; waited++)
    await new Promise((resolve) => setTimeout(resolve, 100));
  return stale;
}

/** Runs in the host before the library: keeps the set of timers that have neither fired nor been cleared. */
function trackTimers() {
  const live = (window.liveTimers = new Set());
  for (const kind of ['Timeout', 'Interval']) {
    const [set, clear] = [window[`set${kind}`], window[`clear${kind}`]];
    window[`set${kind}`] = (task, delay, ...args) => {
      const id = set(() => {
        if (kind === 'Timeout') live.delete(id);
        task(...args);
      }, delay);
      live.add(id);
      return id;
    };
    window[`clear${kind}`] = (id) => clear(live.delete(id) && id);
  }
}

async function census(page, devtools) {
  for (let pass = 0; pass < 5; pass++) await devtools.send('HeapProfiler.collectGarbage');
  const objectGroup = 'census';
  const { result: prototype } = await devtools.send('Runtime.evaluate', {
    expression: 'MessagePort.prototype',
    objectGroup,
  });
  const { objects } = await devtools.send('Runtime.queryObjects', {
    prototypeObjectId: prototype.objectId,
    objectGroup,
  });
  await devtools.send('Runtime.releaseObjectGroup', { objectGroup });
  const { jsEventListeners: listeners, nodes } = await devtools.send('Memory.getDOMCounters');
  const { usedSize: heap } = await devtools.send('Runtime.getHeapUsage');
  return {
    heap,
    held: {
      listeners,
      nodes,
      ports: objects.description,
      timers: await page.evaluate('liveTimers.size'),
      frames: await page.evaluate('length'),
    },
  };
}

const site = await startSite();
const browser = await launchChromium();
// V8 keeps machine code on the heap, and goes on compiling for thousands of rounds. Without it, only data can grow.
const interpreter = await launchChromium({ args: ['--js-flags=--expose-gc --jitless'] });
try {
  const pageAt = (name, script, libraries = ['xdm', 'xdm.display']) => {
    const tags = libraries.map((library) => `<script src="/dist/${library}.min.js"></script>`).join('');
    return `http://${name}:${site.port}/page?${new URLSearchParams({ html: `<!doctype html><body>${tags}<script>${script}</script>` })}`;
  };
  const remote = pageAt(
    '127.0.0.1',
    `const host = new xdm.Rpc({ acl: '*', autoResize: true }, { methods: {
      work(n) { host.notify('ran', [n]); return n % 3 ? n : new Promise((resolve) => setTimeout(resolve, n % 20, n)) },
      watch: () => host.remote.watchViewport(() => {}),
      latest: async () => [host.data.round, await host.data.ask()],
      leave: () => host.remote.closeWidget(),
      reload: () => location.reload(),
      showLayer(kind) {
        document.body.insertAdjacentHTML('beforeend', '<dialog role="' + kind + '" style="height:200px">Open</dialog>');
        document.querySelector('dialog')[kind === 'menu' ? 'show' : 'showModal']();
      },
    } });
    document.body.style.height = '50px'`,
  );
  const open = async (engine, libraries) => {
    const page = await engine.newPage();
    await page.addInitScript(trackTimers);
    await page.goto(pageAt('localhost', '', libraries));
    return page;
  };

  const tally = await (
    await open(browser)
  ).evaluate(callThroughUpheavals, { remote, calls: CALLS, upheavals: UPHEAVALS });

  async function weighRounds(work, rounds = ROUNDS, libraries = undefined) {
    const page = await open(interpreter, libraries);
    const devtools = await page.context().newCDPSession(page);
    // The first rounds make bytecode and fill the browser's caches, which takes heap and is no leak.
    await page.evaluate(work, { remote, rounds: 300 + (rounds % CYCLE) });
    const before = await census(page, devtools);
    const result = await page.evaluate(work, { remote, rounds });
    return { rounds, before, result, after: await census(page, devtools) };
  }

  const [frames, overlays] = [await weighRounds(createAndDestroy), await weighRounds(openAndClose)];
  const visits = await weighRounds(signInAndOut, VISITS, ['xdm.lazy']);

  const count = (value) => value.toLocaleString('en');
  const kib = (bytes) => count(Math.round(bytes / 1024));
  const growth = ({ before, after }) =>
    `${after.held.listeners - before.held.listeners} listeners and ${after.held.nodes - before.held.nodes} nodes more than before, and a heap that went from ${kib(before.heap)} to ${kib(after.heap)} KiB`;
  const { held } = frames.after;
  const report = [
    `- ${count(CALLS)} calls across ${UPHEAVALS} reloads, moves and removals: ${count(tally.answered)} answered, ${count(tally.disconnected)} rejected \`DISCONNECTED\`, ${tally.wrong} wrong, ${tally.hung} hung, ${tally.runTwice} run twice. Of an update made during each, ${tally.stale} were lost.`,
    `- ${count(ROUNDS)} rounds of create and destroy: ${growth(frames)}. ${held.timers} timers, ${held.ports.replace(/\D/g, '')} ports and ${held.frames} frames were left.`,
    `- ${count(ROUNDS)} openings of three live overlays, each with a new callback: ${overlays.result} updates lost, ${growth(overlays)}.`,
    `- ${VISITS} visits in the lazy form, each ended by \`reset\` with a menu or a dialog over the site: ${visits.result} left anything behind, ${growth(visits)}.`,
  ].join('\n');
  console.log(report);
  deepStrictEqual([tally.wrong, tally.hung, tally.runTwice, tally.stale, overlays.result], [0, 0, 0, 0, 0]);
  deepStrictEqual(held, { ...frames.before.held, timers: 0, frames: 0, ports: 'Array(0)' });
  deepStrictEqual(overlays.after.held, overlays.before.held);
  deepStrictEqual([visits.result, visits.after.held], [0, visits.before.held]);
  for (const { rounds, before, after } of [frames, overlays, visits])
    ok(after.heap - before.heap < FLAT * rounds, 'The heap grew.');
  if (process.argv.includes('--write')) await writeSection('soak', report);
} finally {
  await browser.close();
  await interpreter.close();
  site.close();
}
