import { expect } from 'chai';
import { until } from '../support/common.js';
import { codeOf, CONTAINER, eventsOf, expectMounted, RECORDER, useSites } from '../support/pages.js';

describe('a widget that is slow to come', () => {
  const sites = useSites();

  async function openWithClock() {
    const page = await sites.open(RECORDER + sites.snippet() + CONTAINER, { before: (page) => page.clock.install() });
    await page.locator('iframe').waitFor({ state: 'attached' });
    return page;
  }

  it('is given time while its page loads', async () => {
    const release = sites.hold('/widget');
    const page = await openWithClock();
    await page.clock.runFor(35_000);
    release();
    await expectMounted(page);
    expect(await page.evaluate('events')).to.eql(['ready']);
  });

  it('is given a minute at most, and no more than a connectTimeout', async () => {
    for (const [option, time] of [
      ['', 60_000],
      ['connectTimeout: 10000', 10_000],
    ]) {
      sites.serve('/sdk.js', sites.sdk(option));
      sites.hold('/widget');
      const page = await openWithClock();
      await page.clock.runFor(time + 2000);
      expect((await page.evaluate('events')).join()).to.contain(`CONNECT_TIMEOUT: No answer in ${time} ms`);
    }
  });

  it('is given the usual time once a page without a guest has loaded', async () => {
    sites.serve('/sdk.js', sites.sdk('onLoad: () => (window.hasLoaded = true)'));
    sites.serve('/widget', 'No guest');
    const page = await openWithClock();
    await until(() => page.evaluate('window.hasLoaded'));
    await page.clock.runFor(11_000);
    expect((await page.evaluate('events')).join()).to.contain('No answer in 10000 ms');
  });

  it('loads again when the network returns', async () => {
    sites.serve('/sdk.js', sites.sdk(`remote: '${sites.vendor}/widget#/route', connectTimeout: 300`));
    const page = await sites.open(`${RECORDER}${sites.snippet()}<div id="box"></div>`);
    await page.evaluate(`Acme('ready')`);
    await page.context().setOffline(true);
    expect(await codeOf(page, `Acme('mount', 'reviews', box)`)).to.equal('CONNECT_TIMEOUT');
    await page.context().setOffline(false);
    await expectMounted(page);
  });

  it('loads again three times at most', async () => {
    sites.serve('/sdk.js', sites.sdk('connectTimeout: 300'));
    sites.serve('/widget', 'No guest');
    const page = await sites.open(RECORDER + sites.snippet() + CONTAINER);
    await eventsOf(page, 1);
    const reloads = () => {
      const before = window[0];
      dispatchEvent(new Event('online'));
      return window[0] !== before;
    };
    expect(await page.evaluate(`[1, 2, 3, 4].map(${reloads})`)).to.eql([true, true, true, false]);
  });
});
