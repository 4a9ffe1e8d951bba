import { expect } from 'chai';
import { until } from '../support/common.js';
import {
  codeOf,
  CONTAINER,
  eventsOf,
  expectMounted,
  library,
  nextScan,
  RECORDER,
  useSites,
  WIDGET,
} from '../support/pages.js';

describe('containers', () => {
  const sites = useSites();
  const open = (html, options) => sites.open(`${RECORDER}${sites.snippet()}<body>${html}`, options);
  const dataOf = (page) => page.evaluate('widget.remote.data()');

  it('mount when declared after an unmount', async () => {
    const page = await open('<div id="box"></div>');
    await page.evaluate(`Acme('unmount', box).then(() => (box.dataset.acmeWidget = 'reviews'))`);
    await expectMounted(page);
  });

  it('follow their attributes again after a mount command', async () => {
    const page = await open(`${CONTAINER}<script>Acme('mount', 'reviews', box, { productId: 1 })</script>`);
    await expectMounted(page);
    await nextScan(page);
    expect(await dataOf(page)).to.eql({ productId: 1 });
    await page.evaluate('box.dataset.productId = 2');
    await eventsOf(page, 2);
    expect(await dataOf(page)).to.eql({ productId: '2' });
  });

  it('unmount when removed inside shadow roots', async () => {
    for (const level of ['inner', 'box']) {
      const page = await open('<div id="outer"></div>');
      await page.evaluate(`
        const nest = (parent) => parent.attachShadow({ mode: 'closed' }).appendChild(document.createElement('div'));
        box = nest(inner = nest(outer));
        Acme('mount', 'reviews', box).then(() => ${level}.remove())`);
      await page.waitForFunction('widget.state === "closed"');
    }
  });

  it('keep the quotes that belong to a value', async () => {
    const page = await open(`<div data-acme-widget=“reviews” data-title="“Dune” vs “Emma”" data-by=“O’Neil”></div>`);
    await eventsOf(page, 1);
    expect(await dataOf(page)).to.eql({ title: '“Dune” vs “Emma”', by: 'O’Neil' });
  });

  it('mount a widget on the old wire whatever their attributes, and warn of options that it cannot take', async () => {
    // Only the full script has the old wire.
    sites.serve('/sdk.js', sites.sdk('legacy: true', library()));
    const scoped = await open('<div id="box" data-acme-widget="reviews" data-v-1a2b></div>');
    await expectMounted(scoped);
    expect(scoped.noise).to.eql([]);
    const page = await open(CONTAINER);
    await expectMounted(page);
    expect(page.noise).to.eql(['[xdm] The old wire cannot take the options of "reviews": productId.']);
  });

  it('may be the body, which keeps the site', async () => {
    const page = await open('Text <h1>Shop</h1>');
    await page.evaluate(`Acme('mount', 'reviews', document.body)`);
    await page.locator('iframe').waitFor();
    expect((await page.innerText('body')).split(/\s+/)).to.eql(['Text', 'Shop']);
  });

  it('may be in a frame of the same origin, and go with it', async () => {
    const page = await open(`<iframe id="canvas" srcdoc="<!doctype html><div id=box>Loading</div>"></iframe>`);
    await page.waitForLoadState();
    await page.evaluate(
      `Acme('mount', 'reviews', canvas.contentWindow.box, { productId: 42 }).then((rpc) => void (widget = rpc))`,
    );
    await expectMounted(page.frames()[1]);
    expect(await page.evaluate('widget.remote.buy()')).to.equal('added 42');
    await page.evaluate('canvas.remove()');
    await page.waitForFunction('widget.state === "closed"');
  });

  it('may be on a page that is sandboxed', async () => {
    sites.serve('/widget', WIDGET.replace(/acl: '.*?',/, "acl: 'null',"));
    const page = await open(CONTAINER, { headers: { 'content-security-policy': 'sandbox allow-scripts' } });
    await expectMounted(page);
    expect(await page.evaluate('Promise.all([widget.origin, widget.remote.buy()])')).to.eql(['null', 'added 42']);
  });

  it('resolve a second mount of a widget that connected late', async () => {
    sites.serve('/sdk.js', sites.sdk('connectTimeout: 1'));
    const release = sites.hold('/widget');
    const page = await open('<div id="box"></div>');
    expect(await codeOf(page, `Acme('mount', 'reviews', box)`)).to.equal('CONNECT_TIMEOUT');
    release();
    await expectMounted(page);
    expect(await codeOf(page, `Acme('mount', 'reviews', box)`)).to.equal('resolved');
  });

  it("warn of a namespace that replaces the browser's own", async () => {
    const page = await sites.open('<script src="/dist/xdm.min.js"></script>');
    await page.evaluate(`void xdm.defineSdk({ namespace: 'Notification' })`);
    await until(() => page.noise.join().includes('"Notification"'));
  });
});
