// How soon a widget shows on a slow link, how far it moves the page, and what it costs the host's main thread.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { createSnippet } from 'xdm-sdk/loader';
import { buildProject, definitionWith, staticGuest } from '../test/support/plugin-project.js';
import { rivalScript } from './rivals.js';
import { startSlowLink } from './slow-link.js';

const HEIGHT = 480;
const GUEST_PAGE = /\/(guest|widget\.html)$/;
const CPU_SLOWDOWN = 4;
const HEAD = '<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,"><body style="margin:0">';
const REVIEWS = '<p style="margin:0;height:40px">A fine kettle, and a steady pour.</p>'.repeat(HEIGHT / 40);
const ARTICLE = '<p>More of the shop, which a widget above it can push about.</p>'.repeat(30);

const script = (name) => readFileSync(`dist/xdm.${name}.min.js`, 'utf8');
const FORMS = { whole: (display) => script('host') + (display ? script('display') : ''), lazy: () => script('lazy') };

/** For each way of embedding: the host's markup and script, and the guest's scripts. */
async function describeSetups(cdn, widgets) {
  const frame = (name) =>
    `<iframe src="${widgets}/${name}/guest" style="display:block;width:100%;height:${HEIGHT}px;border:0"></iframe>`;
  const deferred = (name) => `<script defer src="/${name}/guest.js"></script>`;
  const ours = (name, content, form = 'whole', display) => ({
    name,
    markup:
      createSnippet({ namespace: 'Acme', src: `${cdn}/${name}/host.js` }) +
      (display ? '' : `<div data-acme-widget="reviews">${content}</div>`),
    host: `${FORMS[form](display)}{ const sdk = xdm.noConflict(); sdk.defineSdk({ namespace: 'Acme', ${form === 'lazy' ? "engine: { src: '/engine.js' }," : ''}
      widgets: { reviews: { remote: '${widgets}/${name}/guest', ${display ? 'display: sdk.launcher()' : ''} } } }) }`,
    guest: `${script('guest')}new xdm.Rpc({ acl: '*', autoResize: true })`,
    isLauncher: !!display,
  });
  async function built(name, display = '') {
    const definition = definitionWith(`reviews: { remote: '${widgets}/${name}/widget.html', ${display} }`);
    const { files } = await buildProject({ ...staticGuest(REVIEWS), ...definition }, `${cdn}/${name}/`);
    // As in every other setup, the page and its script come from a host of their own.
    files['widget.html'] = files['widget.html'].replaceAll(cdn, widgets);
    const markup = files['snippet.txt'] + (display ? '' : '<div data-acme-widget="reviews"></div>');
    return { name, markup, files, isLauncher: !!display };
  }
  const byHand = {
    name: 'by-hand',
    markup: `<div id="box"></div><script async src="${cdn}/by-hand/host.js"></script>`,
    host: `const frame = box.appendChild(document.createElement('iframe'));
      frame.style = 'display:block;width:100%;height:0;border:0';
      frame.src = '${widgets}/by-hand/guest';
      onmessage = ({ source, data }) => source === frame.contentWindow && (frame.style.height = data + 'px')`,
    scripts: `<script>parent.postMessage(document.documentElement.offsetHeight, '*')</script>`,
  };
  const zoid = `${rivalScript('@krakenjs/zoid/dist/zoid.frame.min.js')}
    ;var Reviews = zoid.create({ tag: 'acme-reviews', url: '${widgets}/zoid/guest', dimensions: { width: '100%', height: '150px' }, autoResize: { height: true } })`;
  const setups = {
    'A bare iframe of the right height': { name: 'bare', markup: frame('bare') },
    'xdm-sdk, frame in the container': ours('adopted', frame('adopted')),
    'xdm-sdk/lazy, frame in the container': ours('lazy-adopted', frame('lazy-adopted'), 'lazy'),
    'iframe-resizer, frame of the right height': {
      name: 'resizer',
      markup: `${frame('resizer')}<script async src="${cdn}/resizer/host.js"></script>`,
      host: `${rivalScript('@iframe-resizer/parent/index.umd.js')}\n;iframeResize({ license: 'GPLv3' }, 'iframe')`,
      guest: rivalScript('@iframe-resizer/child/index.umd.js'),
    },
    'A hand-made script, empty container': byHand,
    'xdm-sdk by the plugin, empty container': await built('built'),
    'xdm-sdk, empty container': ours('empty', ''),
    'xdm-sdk/lazy, empty container': ours('lazy-empty', '', 'lazy'),
    'xdm-sdk, placeholder of the right height': ours('placeholder', `<div style="height:${HEIGHT}px">Loading</div>`),
    'zoid, empty container': {
      name: 'zoid',
      markup: `<div id="box"></div><script async src="${cdn}/zoid/host.js"></script>`,
      host: `${zoid};Reviews().render('#box')`,
      guest: zoid,
    },
    'One file': ours('launcher', '', 'whole', true),
    Lazy: ours('lazy-launcher', '', 'lazy', true),
    'By the plugin': await built('built-launcher', 'display: launcher()'),
  };
  return Object.entries(setups).map(([title, setup]) => ({
    title,
    scripts: setup.guest ? deferred(setup.name) : '',
    ...setup,
  }));
}

/** Runs in the host: notes each layout shift, and when a frame was first visible at the right height. */
function watchHost(height) {
  if (window !== top) return;
  window.shifts = [];
  new PerformanceObserver((list) => window.shifts.push(...list.getEntries().map(({ value }) => value))).observe({
    type: 'layout-shift',
  });
  const isShown = (frame) =>
    frame.offsetHeight === height && frame.checkVisibility({ visibilityProperty: true, opacityProperty: true });
  const overlay = () => document.querySelector('[data-acme-overlay]')?.shadowRoot;
  (function look() {
    if ([...(overlay() ?? document).querySelectorAll('iframe')].some(isShown))
      window.shownAt = performance.timeOrigin + performance.now();
    else requestAnimationFrame(look);
  })();
}

/** Runs in the host. Gives the time of the click, and whether the next frame shows an answer to it. */
async function clickLauncher() {
  const root = document.querySelector('[data-acme-overlay]').shadowRoot;
  const start = performance.timeOrigin + performance.now();
  root.querySelector('.launcher').click();
  await new Promise(requestAnimationFrame);
  return [start, !!root.querySelector('.busy, dialog[open]')];
}

const firstPaint = () =>
  new Promise((resolve) =>
    new PerformanceObserver((list) => {
      const [paint] = list.getEntriesByName('first-contentful-paint');
      if (paint) resolve(performance.timeOrigin + paint.startTime);
    }).observe({ type: 'paint', buffered: true }),
  );

/** The tasks of the host's main thread that ran any script, in milliseconds. */
function scriptTasksOf({ traceEvents }, url) {
  const { pid, tid } = traceEvents.find(({ name, args }) => name === 'ParseHTML' && args.beginData?.url === url);
  const events = traceEvents.filter((event) => event.pid === pid && event.tid === tid && event.dur);
  const scripts = events.filter(({ name }) => name === 'EvaluateScript' || name === 'FunctionCall');
  const runsScript = ({ ts, dur }) => scripts.some((script) => script.ts >= ts && script.ts < ts + dur);
  return events.filter((event) => event.name === 'RunTask' && runsScript(event)).map(({ dur }) => dur / 1000);
}

/** Gives each setup's samples. `interleave` runs the rounds. */
export async function measureFirstPaint(browser, interleave) {
  const files = new Map();
  const link = await startSlowLink(files);
  const [shop, cdn, widgets] = ['shop', 'cdn.vendor', 'widgets.vendor'].map(
    (name) => `http://${name}.test:${link.port}`,
  );

  /** Opens the host in a fresh profile, and calls `read` when all has been quiet for a while. */
  async function visit(name, prepare, read) {
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
    link.reset();
    await prepare(page);
    await page.goto(`${shop}/${name}/host`, { waitUntil: 'networkidle' });
    const result = await read(page);
    await page.close();
    return result;
  }

  async function whenShown(page) {
    await page.waitForFunction('window.shownAt');
    const guest = page.frames().find((frame) => GUEST_PAGE.test(frame.url()));
    return Math.max(await guest.evaluate(firstPaint), await page.evaluate('shownAt'));
  }

  const timeOpening = (name) =>
    visit(
      name,
      (page) => page.addInitScript(watchHost, HEIGHT),
      async (page) => {
        const scripts = link.requests.filter((path) => path.endsWith('.js'));
        const bytes = scripts.reduce((sum, path) => sum + gzipSync(files.get(path)).length, 0);
        const [start, isAnswered] = await page.evaluate(clickLauncher);
        return { requests: scripts.length, bytes, isAnswered, opening: (await whenShown(page)) - start };
      },
    );

  const timeShowing = (name) =>
    visit(
      name,
      (page) => page.addInitScript(watchHost, HEIGHT),
      async (page) => {
        const shownAt = await whenShown(page);
        const [start, shifts] = await page.evaluate(
          `[performance.timeOrigin + performance.getEntriesByType('navigation')[0].responseEnd, shifts]`,
        );
        return {
          time: shownAt - start,
          loads: link.requests.filter((path) => GUEST_PAGE.test(path)).length,
          shifts: shifts.length,
          shiftScore: shifts.reduce((sum, value) => sum + value, 0),
        };
      },
    );

  const timeMainThread = (name) =>
    visit(
      name,
      async (page) => {
        // The slowdown belongs to a process, so the site must have one first.
        await page.goto(`${shop}/blank`);
        await (await page.context().newCDPSession(page)).send('Emulation.setCPUThrottlingRate', { rate: CPU_SLOWDOWN });
        await browser.startTracing(page, {
          categories: ['devtools.timeline', 'disabled-by-default-devtools.timeline'],
        });
      },
      async (page) => {
        const tasks = scriptTasksOf(JSON.parse(await browser.stopTracing()), page.url());
        return { busy: tasks.reduce((sum, time) => sum + time, 0), longest: Math.max(0, ...tasks) };
      },
    );

  try {
    files.set('/blank', HEAD).set('/engine.js', script('engine'));
    const setups = await describeSetups(cdn, widgets);
    const entries = setups.map(({ title, name, markup, scripts, host, guest, isLauncher, files: built = {} }) => {
      for (const [file, text] of Object.entries(built)) files.set(`/${name}/${file}`, text);
      files.set(`/${name}/host`, `${HEAD}<h1>Kettle</h1>${markup}${ARTICLE}`);
      files.set(`/${name}/guest`, HEAD + REVIEWS + scripts);
      files.set(`/${name}/host.js`, host).set(`/${name}/guest.js`, guest);
      const time = isLauncher ? timeOpening : timeShowing;
      return [title, async () => ({ ...(await time(name)), ...(await timeMainThread(name)) })];
    });
    return await interleave(Object.fromEntries(entries));
  } finally {
    link.close();
  }
}
