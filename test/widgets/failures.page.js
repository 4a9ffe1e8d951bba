// A failure reaches someone who can act on it: the visitor, the site or the vendor.
import { expect } from 'chai';
import { until } from '../support/common.js';
import { expectNoViolations, shoot } from '../support/looks.js';
import { expectToType, guest, partOf, PHONE, shownGuest } from '../support/overlays.js';
import { eventsOf, expectMounted, library, RECORDER, useSites } from '../support/pages.js';

const BOX = '<div id="box" data-acme-widget="reviews">Loading…</div>';
const LABELS = `labels: { error: 'Das ging schief.', retry: 'Nochmal' }`;

describe('a failure', () => {
  const sites = useSites();
  const refuse = (path) => sites.server.routes.set(path, (response) => response.writeHead(503).end());
  const mend = () => (sites.serve('/engine.js', library('engine')), sites.serve('/widget', guest()));

  async function open(body, options) {
    const widget = `remote: '${sites.vendor}/widget', connectTimeout: window.patience, onError: (error) => log.push('onError ' + error.code)`;
    sites.serve(
      '/sdk.js',
      `${library('lazy')}xdm.defineSdk({ namespace: 'Acme', engine: { src: '/engine.js' },
      onReport: ({ widget, phase, ms, error }) => reports.push([widget, phase, ms >= 0, error?.code].join(' ').trim()),
      widgets: { reviews: { ${widget}, events: ['rated'], ${LABELS} },
        booking: { ${widget}, display: xdm.modal({ ${LABELS} }) }, chat: { ${widget}, display: xdm.launcher({ label: 'Chat', ${LABELS} }) } } })`,
    );
    const page = await sites.open(
      `<html lang="en"><title>Shop</title><meta name="viewport" content="width=device-width">
      <script>log = []; reports = []</script>${RECORDER}${sites.snippet()}<body><main><h1>A shop</h1>${body}</main>`,
      options,
    );
    await page.evaluate(`Acme('ready')`);
    await page.waitForLoadState('load');
    return page;
  }

  beforeEach(mend);

  for (const command of [`'on', 'rated'`, `'ready'`, `'error'`]) {
    it(`in the site's listener for ${command} is an uncaught error`, async () => {
      const page = await open(`<script>addEventListener('error', () => log.push('uncaught'))</script>${BOX}`);
      await expectMounted(page, '#box', 300);
      await page.evaluate(`Acme(${command}, () => { throw new Error('Mine') }); Acme('nothing').catch(() => {})`);
      await page.frames()[1].evaluate(`host.publish('rated', 5)`);
      await page.waitForFunction(`log.includes('uncaught')`);
    });
  }

  const PRESSES = {
    chat: (page) => partOf(page, 'chat', 'launcher').click(),
    booking: (page) => page.click('#book'),
  };
  for (const [name, press] of Object.entries(PRESSES)) {
    it(`of the engine answers a press for ${name} in the vendor's words, with a way to try again`, async () => {
      refuse('/engine.js');
      const page = await open('<button id="book" data-acme-open="booking" data-size="2">Book</button>', {
        context: { viewport: PHONE.viewport },
      });
      await press(page);
      await page.getByRole('alert').getByText('Das ging schief.').waitFor();
      await shoot(page, `engine down for ${name}`);
      await expectNoViolations(page);
      expect(await page.evaluate('[log, reports]')).to.eql([
        ['onError LOAD_FAILED'],
        [`${name} engine true LOAD_FAILED`],
      ]);
      await page.keyboard.press('Escape');
      await page.getByRole('alert').waitFor({ state: 'hidden' });
      await press(page);
      await page.getByRole('alert').waitFor();

      mend();
      await page.getByRole('button', { name: 'Nochmal' }).click();
      const frame = await shownGuest(page, name);
      await expectToType(page, frame);
      expect(await frame.evaluate('host.data')).to.eql(name === 'booking' ? { size: '2' } : {});
    });
  }

  it('of the engine shows under an inline placeholder, and is tried again unasked', async () => {
    refuse('/engine.js');
    const page = await open(BOX);
    await page.getByText('Das ging schief.').waitFor();
    await shoot(page, 'engine down inline');
    mend();
    await expectMounted(page, '#box', 300);
    expect(await page.evaluate('[log, reports]')).to.eql([
      ['onError LOAD_FAILED'],
      ['engine true LOAD_FAILED', 'frame true', 'connect true', 'shown true'].map((report) => `reviews ${report}`),
    ]);
  });

  it('of the guest shows there too, with a way to try again, and is reported in its phase', async () => {
    refuse('/widget');
    const page = await open(BOX, { before: (page) => page.addInitScript('patience = 1500') });
    expect((await eventsOf(page, 1))[0]).to.contain('A page has loaded there');
    expect(await page.evaluate('reports')).to.eql(
      ['engine true', 'frame true', 'connect true CONNECT_TIMEOUT'].map((report) => `reviews ${report}`),
    );
    mend();
    await page.getByRole('button', { name: 'Nochmal' }).click();
    await expectMounted(page, '#box', 300);
  });

  it('adds nothing to a fallback that leads somewhere', async () => {
    refuse('/engine.js');
    const page = await open(BOX.replace('Loading…', '<a href="/reviews">Reviews</a>'));
    await eventsOf(page, 1);
    expect(await page.evaluate('box.children.length')).to.equal(1);
  });

  it("by the site's frame-src is named with no timeout", async () => {
    const page = await open(BOX, {
      headers: { 'content-security-policy': "frame-src 'self'" },
      before: (page) => page.addInitScript('patience = 0'),
    });
    expect((await eventsOf(page, 1))[0]).to.match(/^LOAD_FAILED.*Add its origin to frame-src/);
  });

  it("is not the only news: a launcher's new count is read out", async () => {
    const page = await open('');
    await page.evaluate(`Acme('preload', 'chat')`);
    await page.frames()[1].evaluate('host.remote.setBadge(2)');
    await until(async () => (await page.locator('[aria-live=polite]').textContent()) === 'Chat: 2 unread');
  });
});
