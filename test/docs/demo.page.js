import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect } from 'chai';
import { launchChromium } from '../support/chromium.js';
import { until } from '../support/common.js';
import { startAndRead } from '../support/process.js';
import { shoot } from '../support/shoot.js';
import { openPage } from '../support/pages.js';

describe('the demo', () => {
  let browser, page, widget, busy;

  before(async () => {
    browser = await launchChromium();
    busy = createServer().listen(0, '127.0.0.1');
    await once(busy, 'listening');
  });
  after(() => Promise.all([browser.close(), busy.close()]));
  beforeEach(async () => {
    const url = await startAndRead(['demo/server.js'], /http:\/\/localhost\S+/, {
      env: { ...process.env, PORT: busy.address().port },
    });
    page = await openPage(browser, { viewport: { width: 1280, height: 640 } });
    await page.goto(url);
    await shows('#state', 'connected');
    await page.locator('#loading').waitFor({ state: 'hidden' });
    widget = page.frameLocator('[title="Customer reviews"]');
  });

  const shows = (selector, text) => page.locator(selector, { hasText: text }).waitFor();
  const frameHeight = () => page.evaluate('document.querySelector("iframe").offsetHeight');

  async function tabTo(id) {
    const focused = () =>
      Promise.all(page.frames().map((frame) => frame.evaluate('document.hasFocus() && document.activeElement.id')));
    await until(async () => (await focused()).includes(id) || void (await page.keyboard.press('Tab')));
  }

  it('calls both ways, resizes and shows the traffic, by keyboard alone', async () => {
    await tabTo('add');
    await page.keyboard.press('Enter');
    await widget.getByText('Your cart holds 1').waitFor();
    const before = await frameHeight();
    await tabTo('more');
    await page.keyboard.press('Space');
    await until(async () => (await frameHeight()) > before + 300);
    await tabTo('filter');
    await page.keyboard.press('Enter');
    await shows('#result', '5 reviews match');
    for (const method of ['addToCart', 'resizeIframe', 'filter']) await shows('#traffic', method);
    expect(page.noise).to.eql([]);
  });

  it('streams, and recovers from a reload', async () => {
    await page.click('#stream');
    await shows('#result', 'ended after 8');
    await page.click('#filter');
    await page.click('#reload');
    await shows('#result', 'Reconnected, with 5 reviews');
    expect(page.noise).to.eql([]);
  });

  it('scrolls the shop, and places a dialog in view whose text stays text', async () => {
    await widget.locator('#more').click();
    await widget.locator('#back').click();
    await page.waitForFunction('Math.abs(document.querySelector("iframe").getBoundingClientRect().top - 24) < 2');
    await widget.locator('#write').click();
    await widget.locator('[name=title]').fill('<b>Bold</b>');
    await widget.locator('[name=text]').fill('Text');
    await page.evaluate('scrollBy(0, 300)');
    await until(async () => {
      const { y, height } = await widget.locator('dialog').boundingBox();
      return y >= -1 && y + height <= 641;
    });
    await page.keyboard.press('Tab');
    await widget.getByText('Post').click();
    await widget.getByRole('heading', { name: '<b>Bold</b>' }).waitFor();
  });

  it('draws its select over the shop, and sorts', async () => {
    const before = await frameHeight();
    const pageHeight = await page.evaluate('document.body.offsetHeight');
    await widget.locator('#sort').click();
    await until(async () => (await frameHeight()) > before + 140);
    expect(await page.evaluate('document.body.offsetHeight')).to.equal(pageHeight);
    if (process.env.SHOTS) await page.screenshot({ path: `${process.env.SHOTS}/demo select.png` });
    await widget.getByRole('option', { name: 'Lowest first' }).click();
    await widget
      .locator('li')
      .first()
      .getByLabel(/^[123] of 5/)
      .waitFor();
  });

  it('books in a modal, and chats from a launcher', async () => {
    await page.getByRole('button', { name: 'Book a tasting' }).click();
    const booking = page.frameLocator('[title="Book a tasting"]');
    await booking.getByLabel('Name').fill('Ada');
    await booking.getByRole('button').click();
    await shows('#notice', 'Ada has booked a tasting on Friday');

    await page.getByRole('button', { name: 'Chat with us' }).click();
    const chat = page.frameLocator('[title="Slow Morning"]');
    await chat.getByLabel('Message').fill('Does it work on induction?');
    await chat.getByRole('button').click();
    await page.keyboard.press('Escape');
    await page.getByRole('button', { name: 'Chat with us 1 unread' }).waitFor();
    expect(page.noise).to.eql([]);
  });

  it('signs in and out, and counts no message while the chat is open', async () => {
    const launcher = page.getByRole('button', { name: 'Chat with us' });
    const chat = page.frameLocator('[title="Slow Morning"]');
    await page.click('#account');
    await launcher.click();
    await chat.getByText('Hello, Ada!').waitFor();
    await chat.getByLabel('Message').fill('My order number is 7');
    await page.keyboard.press('Enter');
    await page.click('h1');
    await chat.getByText('nobody is here').waitFor();
    if (process.env.SHOTS) await page.screenshot({ path: `${process.env.SHOTS}/demo chat.png` });
    expect(await page.locator('[part=badge]').isVisible()).to.equal(false);
    await page.click('#account');
    await launcher.click();
    await chat.getByText('Hello! Ask').waitFor();
    expect([await chat.getByText('order number').count(), page.noise]).to.eql([0, []]);
  });

  it("shows reviews in the shop's own font and colours", async () => {
    const looks = (element) =>
      ['font-family', 'color', '--acme-accent'].map((name) => getComputedStyle(element).getPropertyValue(name));
    expect(await widget.locator('#top').evaluate(looks)).to.eql(await page.locator('.card').evaluate(looks));
  });

  it('shows a refused host, with the fallback in place', async () => {
    await page.click('#elsewhere');
    await shows('#result', 'ACCESS_DENIED');
    await page.locator('.card').getByText('not available').waitFor();
  });

  const isInSight = async (locator) => {
    const { x, y, width, height } = await locator.boundingBox();
    return x >= 0 && y >= 0 && x + width <= page.viewportSize().width && y + height <= page.viewportSize().height;
  };

  it('shows a new review whatever the order, refuses one of spaces, and closes its menu on Tab', async () => {
    await widget.locator('#sort').click();
    await widget.getByRole('option', { name: 'Lowest first' }).click();
    await widget.locator('#sort').press('Enter');
    await widget.getByRole('option', { name: 'Lowest first' }).press('Tab');
    await widget.locator('#orders').waitFor({ state: 'hidden' });

    await widget.locator('#write').click();
    await widget.locator('[name=title]').fill('  ');
    await widget.locator('[name=text]').fill(`https://example.com/${'a'.repeat(200)}`);
    await widget.getByText('Post').click();
    await widget.locator('[name=title]:invalid').fill('Mine');
    await widget.getByText('Post').click();
    await widget.locator('li').first().getByText('Mine').waitFor();
    expect(await widget.locator('html').evaluate((root) => root.scrollWidth - root.clientWidth)).to.equal(0);
  });

  it('keeps nothing of a visitor who signs out', async () => {
    await page.click('#account');
    await page.click('#filter');
    await page.getByRole('button', { name: 'Book a tasting' }).click();
    await page.frameLocator('[title="Book a tasting"]').getByRole('button').click();
    await shows('#notice', 'Ada');
    await page.click('#account');
    expect([await page.innerText('body'), await page.getAttribute('#filter', 'aria-pressed')].join()).to.match(
      /^(?![^]*Ada)[^]*false$/,
    );
  });

  for (const [width, scheme] of [
    [390, 'light'],
    [390, 'dark'],
    [1280, 'light'],
    [1280, 'dark'],
  ]) {
    it(`keeps each step in sight at ${width} px in ${scheme}, from loading to paying and chatting`, async () => {
      const look = (name) => shoot(page, `demo ${width} ${scheme} ${name}`);
      await page.setViewportSize({ width, height: 800 });
      await page.emulateMedia({ colorScheme: scheme });
      let release;
      const released = new Promise((resolve) => (release = resolve));
      await page.route('**/reviews.html', (route) => released.then(() => route.continue()));
      await page.reload({ waitUntil: 'domcontentloaded' });
      const room = (await page.locator('.card').boundingBox()).height;
      await page.locator('#loading').waitFor();
      release();
      await page.locator('#loading').waitFor({ state: 'hidden' });
      expect((await page.locator('.card').boundingBox()).height).to.be.closeTo(room, 50);
      await look('shop');

      await page.click('#buy');
      const checkout = page.frameLocator('[title=Checkout]');
      await checkout.getByText('€64').waitFor();
      await look('checkout');
      await checkout.getByRole('button', { name: 'Pay' }).click();
      await checkout.getByText('Your bank').waitFor();
      await page.getByRole('button', { name: 'Close' }).click();
      await look('question');
      await page.getByRole('button', { name: 'Stay' }).click();
      await checkout.getByRole('button', { name: 'Approve' }).click();
      await shows('#notice', 'Paid');
      expect(await isInSight(page.locator('#notice'))).to.equal(true);

      await widget.locator('#write').click();
      await until(() => isInSight(widget.locator('dialog')));
      await look('review');
      await widget.locator('#cancel').click();
      await widget.locator('dialog').waitFor({ state: 'hidden' });

      await page.getByRole('button', { name: 'Chat with us' }).click();
      const chat = page.frameLocator('[title="Slow Morning"]');
      for (const text of ['Hello', 'One', 'Two', 'Three', 'Four', `https://example.com/${'a'.repeat(80)}`]) {
        await chat.getByLabel('Message').fill(text);
        await page.keyboard.press('Enter');
      }
      const reply = chat.getByText('nobody is here').nth(5);
      await reply.waitFor();
      await look('chat');
      for (const part of [reply, chat.getByLabel('Message')]) expect(await isInSight(part)).to.equal(true);
      expect([await page.evaluate('document.documentElement.scrollWidth'), page.noise]).to.eql([width, []]);
    });
  }

  it('fits a phone', async () => {
    await page.setViewportSize({ width: 360, height: 740 });
    await until(
      async () =>
        (await frameHeight()) ===
        (await page.frames()[1].evaluate('Math.ceil(document.documentElement.getBoundingClientRect().height)')),
    );
    expect(await page.evaluate('document.documentElement.scrollWidth')).to.equal(360);
  });
});
