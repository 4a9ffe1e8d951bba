import { isDeepStrictEqual } from 'node:util';
import { expect } from 'chai';
import ts from 'typescript';
import { version } from 'xdm-sdk';
import { loadSdk } from 'xdm-sdk/loader';
import { bundle } from '../support/bundle.js';
import { expectFailure, until } from '../support/common.js';
import { examplesOf } from '../support/docs.js';
import { codeOf, CONTAINER, eventsOf, expectMounted, library, RECORDER, useSites, WIDGET } from '../support/pages.js';

describe("the site owner's side", () => {
  const sites = useSites();
  const open = (html) => sites.open(`${RECORDER}${sites.snippet()}<body>${html}`);
  const guestOf = (page) => page.frames().at(-1);
  const dataIs = (page, text) =>
    until(async () =>
      isDeepStrictEqual(
        await guestOf(page)
          .evaluate('window.host?.data')
          .catch(() => {}),
        JSON.parse(text),
      ),
    );

  it('passes callbacks, takes new ones without a reload, and frees the old', async () => {
    sites.serve('/sdk.js', sites.sdk(`answers: ['onBooked']`));
    const page = await open('<div id="box"></div>');
    const devtools = await page.context().newCDPSession(page);
    const isFreed = (name) =>
      until(async () => (await devtools.send('HeapProfiler.collectGarbage')) && page.evaluate(`!${name}.deref()`));
    for (const name of ['first', 'second']) {
      await page.evaluate(
        `{ const onBooked = (table) => '${name} ' + table; ${name} = new WeakRef(onBooked); Acme('mount', 'reviews', box, { onBooked }).then(() => {}) }`,
      );
      expect(await guestOf(page).evaluate('host.ready.then(() => host.data.onBooked(7))')).to.equal(`${name} 7`);
    }
    expect(await page.evaluate('events')).to.eql(['ready']);
    await isFreed('first');
    await page.evaluate(`Acme('unmount', box)`);
    await isFreed('second');
  });

  it("updates a live widget, by attribute and by command, and the vendor's data still wins", async () => {
    sites.serve('/sdk.js', sites.sdk(`live: true, data: { plan: 'free' }`));
    const requests = sites.count('/widget');
    const page = await open(CONTAINER);
    await expectMounted(page);
    await page.evaluate('box.dataset.productId = 43');
    await dataIs(page, '{"productId":"43","plan":"free"}');
    await page.evaluate(`box.dataset.theme = 'dark'`);
    await dataIs(page, '{"productId":"43","plan":"free","theme":"dark"}');
    await page.evaluate(`void Acme('mount', 'reviews', box, { plan: 'gold', size: 2 })`);
    await dataIs(page, '{"productId":"43","plan":"free","theme":"dark","size":2}');
    await page.evaluate(`box.dataset.theme = 'light'; delete box.dataset.productId`);
    await dataIs(page, '{"plan":"free","theme":"light","size":2}');
    expect([requests.count, await page.evaluate('events')]).to.eql([1, ['ready']]);
  });

  it('hears the listed topics and no others, and none that poses as ours', async () => {
    sites.serve('/sdk.js', sites.sdk(`events: ['booked']`));
    const page =
      await open(`${CONTAINER}<script>heard = []; listening = Acme('on', 'Booked', (data) => heard.push(data));
      for (const type of ['booked', 'secret', 'Ready']) addEventListener('acme:' + type, ({ target, detail }) => heard.push([target.id, detail]))</script>`);
    await expectMounted(page);
    const publish = (data) =>
      guestOf(page).evaluate(
        `['secret', 'error', 'Ready', 'booked'].forEach((topic) => host.publish(topic, ${data})), host.remote.addToCart()`,
      );
    await publish(1);
    await page.evaluate('listening.then((remove) => remove())');
    await publish(2);
    expect(await page.evaluate('[heard, events]')).to.eql([
      [1, ...[1, 2].map((data) => ['box', { name: 'reviews', data }])],
      ['ready'],
    ]);
    expect(await page.evaluate(`Acme('on', 'boked', () => {}).catch((error) => error.message)`)).to.contain(
      'one of booked',
    );
  });

  it('keeps a widget with shadow out of reach of the page', async () => {
    sites.serve('/sdk.js', sites.sdk('shadow: true'));
    const page = await open(
      `<style>iframe { display: none !important }</style>${CONTAINER}<table><td id="cell" style="padding:0" data-acme-widget="reviews"></td></table>`,
    );
    await expectMounted(page);
    expect(await page.evaluate('[box.outerHTML, cell.children.length]')).to.eql([CONTAINER, 1]);
    await page.evaluate(
      `box.innerHTML = 'Rewritten'; Acme('mount', 'reviews', box, { productId: '42' }).then((rpc) => void (widget = rpc))`,
    );
    await expectMounted(page);
    expect(await page.evaluate('events.length')).to.be.at.most(2);
    await page.evaluate(`Acme('unmount', box)`);
    expect(await page.innerText('#box')).to.equal('Rewritten');
  });

  it('debug tells how each widget stands, and turns logging on', async () => {
    const page = await open(`${CONTAINER}<div data-acme-widget="broken"></div>`);
    await Promise.all([eventsOf(page, 2), expectMounted(page)]);
    const logged = [];
    page.on('console', (message) => logged.push(message.text()));
    const [working, broken] = await page.evaluate(`Acme('debug')`);
    expect(working).to.eql({
      name: 'reviews',
      state: 'shown',
      origins: { host: sites.shop, guest: sites.vendor },
      versions: { host: version, guest: version },
      lastError: undefined,
    });
    expect([broken.state, broken.lastError.split(':')[0]]).to.eql(['failed', 'CONNECT_TIMEOUT']);
    await page.evaluate('widget.remote.data()');
    await until(() => /"state": "shown".*\[xdm] out/s.test(logged.join()));
  });

  it('leaves on and debug to a vendor that has them', async () => {
    sites.serve(
      '/sdk.js',
      `${library('host')}xdm.defineSdk({ namespace: 'Acme', commands: { on: () => 1, debug: () => 2 } })`,
    );
    expect(await (await open('')).evaluate(`Promise.all([Acme('on'), Acme('debug')])`)).to.eql([1, 2]);
  });

  it('loadSdk shares the queue of a pasted snippet, and is safe on a server', async () => {
    const options = { namespace: 'Acme', src: `${sites.vendor}/sdk.js` };
    sites.serve('/loader.js', await bundle('dist/loader.js'));
    const page = await sites.open('<script src="/loader.js"></script><div id="box"></div>');
    expect(await page.evaluate('"Acme" in window')).to.equal(false);
    expect(await codeOf(page, `bundled.loadSdk(${JSON.stringify(options)})('mount', 'reviews', box)`)).to.equal(
      'resolved',
    );
    expect(await page.evaluate(`[bundled.loadSdk(${JSON.stringify(options)}) === Acme, runs]`)).to.eql([true, 1]);
    await expectFailure(loadSdk(options)('ready'), 'LOAD_FAILED', 'browser');
    await expectFailure(() => loadSdk({ ...options, src: 'cdn.example' }), 'INVALID_CONFIG', '"src"');
  });

  it("signs a visitor in by the manual's recipe", async () => {
    const [site, guest] = examplesOf('docs/visit.md').filter(({ code }) => code.includes('getToken'));
    let issued = 0;
    let valid = 'token 1';
    sites.server.routes.set('/acme-token', (response) => response.end(`token ${++issued}`));
    sites.server.routes.set('/me', (response) =>
      response.writeHead(response.req.headers.authorization === `Bearer ${valid}` ? 200 : 401).end(),
    );
    sites.serve('/widget', `${WIDGET}<script>${ts.transpile(guest.code, { target: 'ES2022' })}</script>`);
    const page = await open(`<div id="booking"></div><script>${site.code.replace("'booking'", "'reviews'")}</script>`);
    await expectMounted(page, '#booking');
    const statusOfFetch = () => guestOf(page).evaluate(`fetchAsVisitor('/me').then(({ status }) => status)`);
    expect([issued, await statusOfFetch(), await statusOfFetch(), issued]).to.eql([0, 200, 200, 1]);
    valid = 'token 2';
    expect([await statusOfFetch(), issued]).to.eql([200, 2]);
  });
});
