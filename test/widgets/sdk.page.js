import { expect } from 'chai';
import { bundle } from '../support/bundle.js';
import { until } from '../support/common.js';
import { itUnlessBuilt, codeOf, CONTAINER, expectMounted, useSites } from '../support/pages.js';

const RECORD = `<script>events = []; for (const type of ['ready', 'error']) addEventListener('acme:' + type, ({ target, detail }) => {
  events.push([type, target.id, detail.error?.message].join(' ').trim());
  if (detail.widget) widget = detail.widget;
})</script>`;

describe('defineSdk', () => {
  const sites = useSites();
  const open = (html) => sites.open(RECORD + sites.snippet() + html);
  const eventsOf = (page, count) => until(() => page.evaluate(`events.length >= ${count} && events`));

  it('replays commands in order, and one that throws stops no other', async () => {
    const page = await open(`<script>heard = []; Acme('error', (error) => heard.push(error.message));
      Acme('note', 1); Acme('nested'); crash = Acme('crash'); unknown = Acme('toString'); last = Acme(' Note ', 2)</script>`);
    expect([await codeOf(page, 'crash'), await codeOf(page, 'unknown'), await codeOf(page, 'last')]).to.eql([
      'crashed',
      'INVALID_CONFIG',
      'resolved',
    ]);
    expect(await page.evaluate('log')).to.eql([1, 2, 'nested']);
    expect((await page.evaluate('heard')).join()).to.match(/^crashed,.*not "toString"\.$/);
    expect(page.noise).to.eql([]);
  });

  it('mounts and unmounts by command; options fill the data and override nothing', async () => {
    const page = await open('<div id="more">Fallback</div>');
    const data = await page.evaluate(
      `Acme('mount', 'starRating', '#more', { id: 7, fixed: 'site', remote: '/evil' }).then((widget) => widget.remote.data())`,
    );
    expect(data).to.eql({ id: 7, fixed: 'vendor', remote: '/evil' });
    expect(await page.innerText('#more')).to.equal('');
    await page.evaluate(`Acme('unmount', '#more')`);
    expect([await page.innerHTML('#more'), await page.evaluate('widget.state')]).to.eql(['Fallback', 'closed']);
    expect(await codeOf(page, `Acme('mount', 'reviews', '#nowhere')`)).to.equal('INVALID_CONFIG');
    expect(await codeOf(page, `Acme('mount', 'reviews')`)).to.equal('INVALID_CONFIG');
  });

  it('waits for a container that the parser has yet to reach', async () => {
    const page = await sites.open(
      `<script src="${sites.vendor}/sdk.js"></script><script>Acme('mount', 'reviews', '#more')</script><div id="more"></div>${CONTAINER}`,
    );
    await expectMounted(page, '#more');
    await expectMounted(page);
  });

  it('hides fallback content that the parser adds after the widget is ready', async () => {
    let finish;
    sites.server.routes.set('/slow', (response) => {
      response
        .writeHead(200, { 'content-type': 'text/html' })
        .write(`<!doctype html>${RECORD}${sites.snippet()}<div id="box" data-acme-widget="reviews">`);
      finish = () => response.end('Late text <p>Late paragraph</p></div>');
    });
    const page = await open('');
    await page.goto(`${sites.shop}/slow`, { waitUntil: 'commit' });
    await eventsOf(page, 1);
    finish();
    await page.waitForLoadState('domcontentloaded');
    await expectMounted(page);
  });

  it('keeps the fallback, and shows no error page, if the widget never connects', async () => {
    const page = await open(
      '<div id="box" data-acme-widget="broken" style="line-height:20px"><a href="/">Read reviews</a></div>',
    );
    expect((await eventsOf(page, 1))[0]).to.match(/^error box No answer/);
    expect(await page.evaluate('[box.innerText.trim(), box.offsetHeight]')).to.eql(['Read reviews', 20]);
    expect(page.noise.filter((line) => line.includes('[xdm]'))).to.have.length(1);
  });

  it('reads names and values as people type them, and names one it cannot', async () => {
    const typed = ['“reviews” data-product-id=“42”', '" Reviews "', '"star rating"', '"STAR-RATING"'];
    const page = await open(
      `<div id="bad" data-acme-widget="reveiws"></div>${typed.map((text, index) => `<div id="w${index}" data-acme-widget=${text}></div>`).join('')}`,
    );
    for (const index of typed.keys()) await expectMounted(page, `#w${index}`);
    expect((await eventsOf(page, 5))[0]).to.equal(
      'error bad "widget" must be one of reviews, starRating, broken, not "reveiws".',
    );
    expect(await page.evaluate('events.length')).to.equal(5);
    expect(await (await (await page.$('#w0 iframe')).contentFrame()).evaluate('host.data')).to.eql({ productId: '42' });
  });

  it('follows a single-page app', async () => {
    const page = await open('<main id="app"></main>');
    await page.evaluate(`Acme('ready')`);
    await page.evaluate((html) => (window.app.innerHTML = `<section>${html}</section>`), CONTAINER);
    await expectMounted(page);

    await page.evaluate(`box.dataset.animated = 'yes'; box.dataset.productId = 43; first = widget`);
    await eventsOf(page, 2);
    expect(
      await page.evaluate('Promise.all([first.state, widget.remote.data().then((data) => data.productId)])'),
    ).to.eql(['closed', '43']);

    await page.evaluate('kept = box; box.remove()');
    await page.waitForFunction('widget.state === "closed"');
    expect(await page.evaluate('kept.textContent')).to.equal('Plain text Read reviews');
    await page.evaluate('app.append(kept)');
    await expectMounted(page);
    expect(page.noise).to.eql([]);
  });

  const RESTORES = {
    'the body is replaced': `document.body.replaceWith(Object.assign(document.createElement('body'), { innerHTML: ${JSON.stringify(CONTAINER)} }))`,
    'saved HTML is restored': 'document.body.innerHTML = document.body.innerHTML',
    'the container is emptied': 'box.innerHTML = "Loading"',
    'its content is restored': 'box.innerHTML = box.innerHTML',
  };
  for (const [name, change] of Object.entries(RESTORES)) {
    it(`replaces a dead frame when ${name}`, async () => {
      const page = await open(CONTAINER);
      await expectMounted(page);
      await page.evaluate(`first = widget; ${change}; 0`);
      await eventsOf(page, 2);
      await expectMounted(page);
      expect(await page.evaluate('Promise.all([first.state, widget.remote.buy()])')).to.eql(['closed', 'added 42']);
      await page.evaluate(`Acme('unmount', box)`);
      expect(await page.innerText('#box')).to.match(/Read reviews|Loading/);
    });
  }

  it('leaves an unmounted container alone, and a mounted one when others add attributes', async () => {
    const page = await open(`${CONTAINER}<div id="other" data-acme-widget="reviews"></div>`);
    await eventsOf(page, 2);
    await page.evaluate(`other.dataset.tracked = 1; Acme('unmount', box)`);
    await page.evaluate(
      `document.body.insertAdjacentHTML('beforeend', '<div id="third" data-acme-widget="reviews"></div>')`,
    );
    await expectMounted(page, '#third');
    expect([await page.locator('#box iframe').count(), await page.evaluate('events.length')]).to.eql([0, 3]);
  });

  it('loads a lazy widget as it nears the viewport', async () => {
    sites.serve('/sdk.js', sites.sdk("lazy: 'visible'"));
    const page = await open(
      `<div style="height:9000px"></div>${CONTAINER}<div id="eager" data-acme-widget="starRating"></div>`,
    );
    await expectMounted(page, '#eager');
    expect(await page.locator('#box iframe').count()).to.equal(0);
    await page.evaluate('box.scrollIntoView()');
    await expectMounted(page);
  });

  it('reports a bad option of one widget on its container, and mounts the others', async () => {
    sites.serve('/sdk.js', sites.sdk('props: { contentWindow: 1 }'));
    const page = await open(`${CONTAINER}<div id="other" data-acme-widget="starRating"></div>`);
    await expectMounted(page, '#other');
    expect((await eventsOf(page, 2))[0]).to.match(/^error box "props.contentWindow"/);
  });

  it('works from a bundle that imports it', async () => {
    sites.serve(
      '/sdk.js',
      `${await bundle('dist/index.js')}; bundled.defineSdk({ namespace: 'Acme', widgets: { reviews: { remote: '${sites.vendor}/widget' } } })`,
    );
    const page = await open(CONTAINER);
    await expectMounted(page);
    expect(await page.evaluate('["xdm" in window, "xdm" in Acme]')).to.eql([false, false]);
  });

  itUnlessBuilt('names a bad definition', async () => {
    const page = await open('');
    await page.evaluate(`Acme('ready')`);
    const cases = {
      namespace: '{ namespace: "a b" }',
      'widgets.a': '{ namespace: "B", widgets: { a: {} } }',
      'commands.mount': '{ namespace: "B", commands: { mount() {} } }',
    };
    for (const [option, definition] of Object.entries(cases)) {
      expect(
        await page.evaluate(`try { Acme.xdm.defineSdk(${definition}) } catch (error) { error.message }`),
      ).to.contain(`"${option}"`);
    }
  });
});
