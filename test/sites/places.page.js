// Unusual places where a snippet is pasted.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { checkAcl } from 'xdm-sdk';
import { until } from '../support/common.js';
import { shoot } from '../support/looks.js';
import { drawFrames, expectToType, guest, partOf, PHONE, shownGuest, useOverlays } from '../support/overlays.js';
import { CONTAINER, eventsOf, expectMounted, library, openPage, RECORDER, WIDGET } from '../support/pages.js';

const TRIGGER = '<button id="book" data-acme-open="modal" data-party-size="2">Book</button>';
const asAttribute = (html) => html.replace(/&/g, '&amp;').replace(/"/g, '&quot;');

describe('a snippet', () => {
  const sites = useOverlays();
  const serveInline = (extra) => (sites.serve('/widget', WIDGET), sites.serve('/sdk.js', sites.sdk(extra)));

  it("finds its engine from a speed plugin's copy, in the manual's form", async () => {
    const [, src] = /engine: \{ src: '([^']+)'/.exec(readFileSync('docs/loader.md', 'utf8'));
    const engine = src.replace('https://cdn.acme.example', sites.vendor);
    sites.serve(new URL(engine, sites.vendor).pathname, library('engine'));
    sites.serve('/widget', WIDGET);
    sites.serve(
      '/cache/min/1.js',
      `${library('lazy')}xdm.defineSdk({ namespace: 'Acme', engine: { src: '${engine}' }, widgets: { reviews: { remote: '${sites.vendor}/widget' } } })`,
    );
    await expectMounted(await sites.open(`<script src="/cache/min/1.js"></script>${CONTAINER}`));
  });

  it('tells whoever runs it in Partytown to exempt it', async () => {
    const folder = 'test/field/node_modules/@qwik.dev/partytown/lib';
    for (const name of readdirSync(folder).filter((one) => one.endsWith('.js')))
      sites.serve(`/~partytown/${name}`, readFileSync(`${folder}/${name}`));
    serveInline();
    const snippet = sites.snippet().replace('<script', '$& type="text/partytown"');
    sites.serve('/party', `<!doctype html><script src="/~partytown/partytown.js"></script>${snippet}${CONTAINER}`);
    const page = await openPage(sites.browser);
    // Its service worker needs a secure context.
    await page.goto(`http://localhost:${sites.server.port}/party`);
    await until(
      () => page.noise.join().includes('Exempt its snippet from Partytown'),
      () => page.noise,
    );
  });

  it('opens a tab from a frame that is too small for a dialog, with the options, and hears the result', async () => {
    sites.serve('/block', `<!doctype html>${sites.snippet()}${TRIGGER}`);
    const page = await sites.open('<iframe src="/block" width="260" height="70"></iframe>');
    const block = await until(() => page.frames()[1]);
    await block.waitForFunction('window.events');
    const [tab] = await Promise.all([page.context().waitForEvent('page'), block.click('#book')]);
    const form = await until(() => tab.frames().find((frame) => frame.url().endsWith('/widget')));
    await form.waitForFunction('window.host?.data?.partySize');
    await expectToType(tab, form);
    await shoot(tab, 'a tab for a cramped frame');
    await Promise.all([tab.waitForEvent('close'), form.evaluate('void setTimeout(() => done.click())')]);
    expect(await block.evaluate('events')).to.eql([
      ['open', 'modal', undefined],
      ['close', 'modal', { table: 7 }],
    ]);

    const [second] = await Promise.all([page.context().waitForEvent('page'), block.click('#book')]);
    await second.close({ runBeforeUnload: true });
    await block.waitForFunction('events.length === 4');
  });

  it('works in a preview that rewrites its page', async () => {
    const page = await sites.open(
      `<script>render = () => (document.open(), document.write(html), document.close())</script>`,
    );
    await page.evaluate((text) => (window.html = text), `<!doctype html>${sites.snippet()}<body>${TRIGGER}`);
    for (const mode of ['modal', 'modal', 'launcher']) {
      await page.evaluate('render()');
      await page.evaluate(`Acme('ready')`);
      await (mode === 'modal' ? page.locator('#book') : partOf(page, mode, mode)).click();
      await expectToType(page, await shownGuest(page, mode));
    }
    expect([await page.locator('[part=launcher]').count(), page.noise]).to.eql([1, []]);
  });

  it("shares its parent's address from a srcdoc frame", async () => {
    serveInline('share: { url: true }');
    const page = await sites.open(`<iframe srcdoc="${asAttribute(sites.snippet() + CONTAINER)}"></iframe>`);
    const widget = await until(() => page.frames().find((frame) => frame.url().endsWith('/widget')));
    expect(await until(() => widget.evaluate('window.host?.context.url'))).to.equal(`${sites.shop}/`);
  });

  it('loads with CORS under Cross-Origin-Embedder-Policy, and names that header for a refused frame', async () => {
    // The header counts only in a secure context.
    const vendor = `http://127.0.0.1:${sites.server.port}`;
    sites.serve('/sdk.js', sites.sdk('connectTimeout: 300').replaceAll(sites.vendor, vendor));
    sites.serve(
      '/isolated',
      `<!doctype html>${RECORDER}${sites.snippet({ src: `${vendor}/sdk.js`, cors: true })}${CONTAINER}`,
      {
        'cross-origin-embedder-policy': 'require-corp',
      },
    );
    const page = await openPage(sites.browser);
    await page.goto(`http://localhost:${sites.server.port}/isolated`);
    expect((await eventsOf(page, 1))[0]).to.contain('Cross-Origin-Embedder-Policy');
  });

  it('names a host that is a file in a way that can be listed, and shares no path of it', async () => {
    const serveGuest = (acl) => sites.serve('/widget', guest({ config: `{ acl: '${acl}', autoResize: true }` }));
    serveInline('share: { url: true }');
    serveGuest('shop.example');
    writeFileSync('.build/app.html', `<!doctype html>${RECORDER}${sites.snippet()}${CONTAINER}`);
    const page = await openPage(sites.browser);
    await page.goto(pathToFileURL(resolve('.build/app.html')).href);
    serveGuest(
      /The host (\S+) is not/.exec(await until(() => page.noise.find((line) => line.includes('The host'))))[1],
    );
    await page.reload();
    await expectMounted(page, '#box', 300);
    expect(await page.frames()[1].evaluate('host.context.url')).to.equal(undefined);
    for (const origin of ['file://', 'app://.', 'capacitor://localhost'])
      expect([checkAcl(origin, origin), checkAcl(origin, 'https://shop.example')], origin).to.eql([true, false]);
  });

  for (const zoom of ['html { zoom: 1.25 }', 'html { zoom: 0.8 }']) {
    it(`fits a phone under ${zoom}`, async () => {
      const page = await sites.openShop(`<style>${zoom}</style>`, { context: PHONE });
      await page.tap('#modal');
      await shownGuest(page, 'modal');
      const { width, height } = await partOf(page, 'modal', 'dialog').evaluate((one) =>
        one.getBoundingClientRect().toJSON(),
      );
      expect([width, height].map(Math.round)).to.eql(Object.values(PHONE.viewport));
    });
  }

  it("leaves three vendors' launchers where each can be pressed", async () => {
    const others = ['Beta', 'Gamma'].map(
      (name) =>
        `<script>xdm.defineSdk({ namespace: '${name}', widgets: { chat: { remote: '/widget', display: xdm.launcher({ label: '${name}' }) } } })</script>`,
    );
    const page = await sites.open(
      `<script>${library('host')}${library('display')}</script>${others.join('')}${sites.snippet()}<body>`,
    );
    await until(async () => (await page.locator('[part=launcher]').count()) === 3);
    for (const launcher of await page.locator('[part=launcher]').all()) await launcher.click({ trial: true });
    await drawFrames(page);
    await shoot(page, 'three launchers');
  });

  it("names both namespaces if the script's is another", async () => {
    const page = await sites.open(sites.snippet({ namespace: 'AcmeChat' }));
    await until(
      () => /"AcmeChat" must be "Acme"/.test(page.noise.join()),
      () => page.noise,
    );
  });
});
