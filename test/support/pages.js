import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { createSnippet } from 'xdm-sdk/loader';
import { findHeadless, launchChromium } from './chromium.js';
import { track, until } from './common.js';
import { startSite } from './server.js';

/** The text of a role's script build, or of the full one. */
export const library = (role) => readFileSync(role ? `dist/xdm.${role}.min.js` : 'dist/xdm.min.js', 'utf8');

export const hashOf = (text) => `sha384-${createHash('sha384').update(text).digest('base64')}`;

const lazyForm = () => `${library('lazy')}{
  const { defineSdk } = xdm;
  const engine = { src: '/dist/xdm.engine.min.js', integrity: '${hashOf(library('engine'))}' };
  xdm.defineSdk = (definition) => defineSdk({ engine, ...definition });
}`;

const plugin = process.env.FORM === 'plugin' && (await (await import('./plugin-form.js')).pluginForm());

/** What a vendor's script starts with: the builds of `roles`, or with FORM=lazy or FORM=plugin that front. */
export const vendorLibrary = (...roles) =>
  plugin.front ?? (process.env.FORM === 'lazy' ? lazyForm() : roles.map(library).join(''));

export const CONTAINER =
  '<div id="box" data-acme-widget="reviews" data-product-id="42">Plain text <a href="/reviews">Read reviews</a></div>';

export const WIDGET = `<!doctype html><body style="margin:0"><div id="content" style="height:200px"></div><script src="/dist/xdm.min.js"></script><script>
  host = new xdm.Rpc({ acl: 'http://*shop.test:*', autoResize: true }, { methods: {
    data: () => host.data,
    grow: (height) => void (content.style.height = height + 'px'),
    buy: () => host.remote.addToCart(host.data.productId),
  } });
</script>`;

/** Opens a page in a fresh profile. `page.noise` fills with its errors and warnings. */
export async function openPage(browser, options) {
  const context = await browser.newContext(options);
  track(() => context.close());
  if (process.env.PATIENCE) context.setDefaultTimeout(Number(process.env.PATIENCE));
  const page = Object.assign(await context.newPage(), { noise: [] });
  page.on('pageerror', (error) => page.noise.push(error.message));
  page.on('console', (message) => ['error', 'warning'].includes(message.type()) && page.noise.push(message.text()));
  return page;
}

/** Gives a suite a browser, a shop at shop.test and a vendor at vendor.test, both plain HTTP. */
export function useSites(launchOptions) {
  const sites = {
    /** Serves `body` at `path` on every test host. */
    serve(path, body, headers) {
      const type = path.endsWith('.js') ? 'text/javascript' : 'text/html; charset=utf-8';
      sites.server.routes.set(path, (response) =>
        response.writeHead(200, { 'content-type': type, 'access-control-allow-origin': '*', ...headers }).end(body),
      );
    },
    /** The vendor's script. `extra` is source text for further keys of the `reviews` widget. */
    sdk: (extra = '', script = vendorLibrary('')) => `${script}
      window.runs = (window.runs || 0) + 1;
      window.log = window.log || [];
      xdm.noConflict('Acme').defineSdk({
        namespace: 'Acme',
        widgets: {
          reviews: { remote: '${sites.vendor}/widget', methods: { addToCart: (id) => 'added ' + id }, ${extra} },
          starRating: { remote: '${sites.vendor}/widget', data: { fixed: 'vendor' } },
          broken: { remote: '${sites.vendor}/missing', connectTimeout: 300 },
        },
        commands: { note: (text) => log.push(text), nested: () => void Acme('note', 'nested'), crash() { throw new Error('crashed') } },
      });`,
    holdSdk: () => sites.hold('/sdk.js'),
    /** Holds back the answers for `path`. Returns the function that lets them through. */
    hold(path) {
      const respond = sites.server.routes.get(path);
      let release;
      const released = new Promise((resolve) => (release = resolve));
      sites.server.routes.set(path, (response) => released.then(() => respond(response)));
      return release;
    },
    /** Serves `body` at `path`, and counts the requests in the result's `count`. */
    count(path, body = WIDGET) {
      const requests = { count: 0 };
      sites.serve(path, body);
      const respond = sites.server.routes.get(path);
      sites.server.routes.set(path, (response) => respond(response, requests.count++));
      return requests;
    },
    snippet: (options) => createSnippet({ namespace: 'Acme', src: `${sites.vendor}/sdk.js`, ...options }),
    async open(html, { headers, before, context } = {}) {
      sites.serve('/', `<!doctype html>${html}`, headers);
      const page = await openPage(sites.browser, context);
      await before?.(page);
      await page.goto(sites.shop, { waitUntil: 'domcontentloaded' });
      return page;
    },
  };

  before(async () => {
    [sites.browser, sites.server] = await Promise.all([
      launchChromium({ executablePath: findHeadless(), ...launchOptions }),
      startSite(),
    ]);
    plugin.serve?.(sites);
    sites.shop = `http://shop.test:${sites.server.port}`;
    sites.vendor = `http://vendor.test:${sites.server.port}`;
  });
  beforeEach(() => {
    sites.serve('/widget', WIDGET);
    sites.serve('/sdk.js', sites.sdk());
  });
  after(async () => {
    await sites.browser.close();
    sites.server.close();
  });
  return sites;
}

/** Waits for the container to hold exactly one frame, connected and sized, in place of its own content. */
export async function expectMounted(page, selector = '#box', height = 200) {
  await page.waitForFunction(
    ([selector, height]) => document.querySelector(selector)?.offsetHeight === height,
    [selector, height],
  );
  expect(await page.locator(`${selector} iframe`).count()).to.equal(1);
}

/** Runs code that sends a page or a frame elsewhere. The new page may come before the old one has answered. */
export const leaveBy = (frame, code) =>
  frame.evaluate(code).catch((error) => {
    if (!error.message.includes('Execution context was destroyed')) throw error;
  });

/** The code of the promise's rejection, from inside the page. */
export const codeOf = (page, expression) =>
  page.evaluate(`(${expression}).then(() => 'resolved', (error) => error.code ?? error.message)`);

/** A script that lists what containers announce in `events`, and keeps the last `widget` that was ready. */
export const RECORDER = `<script>events = []; for (const type of ['ready', 'error']) addEventListener('acme:' + type, ({ detail }) => {
  events.push(detail.error ? detail.error.code + ': ' + detail.error.message : type);
  if (detail.widget) widget = detail.widget;
})</script>`;

export const eventsOf = (page, count) => until(() => page.evaluate(`events.length >= ${count} && events`));

/** A script that calls `onFrame`, given as source, with each frame that the page gains and has not had before. */
export const forEachNewFrame = (onFrame) => `<script>{
  const known = new WeakSet();
  new MutationObserver(() => {
    for (const frame of document.querySelectorAll('iframe')) if (!known.has(frame)) known.add(frame), (${onFrame})(frame);
  }).observe(document, { subtree: true, childList: true });
}</script>`;

/** Waits until the SDK has looked at the page as it is now. An unknown widget is answered by that same look. */
export const nextScan = (page) =>
  page.evaluate(
    () =>
      new Promise((resolve) => {
        const probe = document.createElement('div');
        probe.dataset.acmeWidget = 'probe';
        probe.addEventListener('acme:error', (event) => {
          event.stopPropagation();
          probe.remove();
          resolve();
        });
        document.documentElement.append(probe);
      }),
  );

/** For what the plugin's form does otherwise: it checks a definition as it builds, and fetches its dialog late. */
export const itUnlessBuilt = (...args) => void (plugin || it(...args));
