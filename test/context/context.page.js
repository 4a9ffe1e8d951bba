import { expect } from 'chai';
import { focusOf, partOf, shownGuest } from '../support/overlays.js';
import { nextScan } from '../support/pages.js';
import { guestAfter, useVisits, visitGuest } from '../support/visits.js';
import { until } from '../support/common.js';

describe('a visit', () => {
  const sites = useVisits();
  const BOX = '<div id="box" data-acme-widget="it" data-id="7"></div>';
  const contextIs = async (guest, expected) => {
    const read = () => guest.evaluate('JSON.stringify(host.context)');
    await until(async () => (await read()) === JSON.stringify(expected), read);
  };
  const askEach = (guest) =>
    guest.evaluate(
      `Promise.all(['openWidget', 'closeWidget', 'setBadge'].map((name) => host.remote[name](1).then(String)))`,
    );

  describe('the context', () => {
    it('says that an inline widget is open and no more, and overlay methods do nothing there', async () => {
      const guest = await guestAfter(await sites.openVisit(BOX), 1);
      expect(await askEach(guest)).to.eql(['undefined', 'undefined', 'undefined']);
      expect(await guest.evaluate('[atConnect, contexts]')).to.eql([{ display: 'inline', isOpen: true }, []]);
    });

    it('follows an overlay, which opens itself without taking the focus', async () => {
      const page = await sites.openVisit('<input id="search">');
      await page.evaluate(`Acme('preload', 'it')`);
      const guest = await guestAfter(page, 1);
      await page.click('#search');
      await guest.evaluate('host.remote.openWidget()');
      await shownGuest(page, 'it');
      await page.keyboard.type('tea');
      expect([await focusOf(page), await page.inputValue('#search')]).to.eql(['search', 'tea']);
      await partOf(page, 'it', 'close').click();
      await contextIs(guest, { display: 'launcher', isOpen: false });
      expect(await guest.evaluate('[atConnect, ...contexts].map(({ isOpen }) => isOpen)')).to.eql([false, true, false]);
    });

    for (const [name, head] of Object.entries({
      '': '',
      ', without the Navigation API': '<script>navigation = undefined</script>',
    })) {
      it(`shares the URL's path and listed parameters, through a router${name}`, async () => {
        const page = await sites.openVisit(BOX, { extra: `share: { url: ['ref'] }`, head });
        const guest = await guestAfter(page, 1);
        const urlIs = (path) => contextIs(guest, { display: 'inline', isOpen: true, url: sites.shop + path });
        await urlIs('/');
        await page.evaluate(`history.pushState(null, '', '/cart?token=1&ref=a%26b#secret'), document.title = 'Cart'`);
        await urlIs('/cart?ref=a%26b');
        await page.goBack();
        await urlIs('/');
      });
    }

    const LOOKS = `<html lang="de"><style>body { font-family: Georgia; color: rgb(1, 1, 1); --acme-accent: red }
      .dark body { color: rgb(2, 2, 2) } @media (prefers-color-scheme: dark) { body { color: rgb(3, 3, 3) } }</style>`;
    const SHARE = `share: { lang: true, styles: ['fontFamily', 'color', '--acme-accent', '--unset'] }`;
    for (const [where, [body, start]] of Object.entries({
      inline: [BOX, '0'],
      'in an overlay': ['', `void Acme('open', 'it')`],
    })) {
      it(`lets a guest inherit the site's looks, through theme switches, ${where}`, async () => {
        sites.serve(
          '/widget',
          visitGuest({ config: 'inherit: true', head: '<html lang="en"><style>:root { --unset: mine }</style>' }),
        );
        const page = await sites.openVisit(body, { extra: SHARE, head: LOOKS });
        await page.evaluate(start);
        const guest = await guestAfter(page, 1);
        const read = () =>
          guest.evaluate(() => {
            const style = getComputedStyle(document.body);
            const values = ['font-family', 'color', '--acme-accent', '--unset'].map((name) =>
              style.getPropertyValue(name),
            );
            return [document.documentElement.lang, document.dir, ...values].join(' ');
          });
        const looksAre = (looks) => until(async () => (await read()) === looks, read);
        expect(await read()).to.equal('de ltr Georgia rgb(1, 1, 1) red mine');
        await page.emulateMedia({ colorScheme: 'dark' });
        await looksAre('de ltr Georgia rgb(3, 3, 3) red mine');
        await page.evaluate(`Object.assign(document.documentElement, { className: 'dark', lang: '', dir: 'rtl' }), 0`);
        await looksAre('en rtl Georgia rgb(2, 2, 2) red mine');
        await page.evaluate(
          `document.head.insertAdjacentHTML('beforeend', '<style>html body { --acme-accent: blue }</style>')`,
        );
        await looksAre('en rtl Georgia rgb(2, 2, 2) blue mine');
      });
    }

    it('costs nothing on a still page, and watches nothing when nothing is shared', async () => {
      const head = `<script>counts = { reads: 0, observed: 0 };
        for (const [owner, name, key] of [[window, 'getComputedStyle', 'reads'], [navigation, 'addEventListener', 'observed']]) {
          const real = owner[name];
          owner[name] = function (...args) { return counts[key]++, real.apply(this ?? owner, args) };
        }</script>`;
      const frames = (page) =>
        page.evaluate('(async () => { for (let n = 10; n--; ) await new Promise(requestAnimationFrame) })()');
      for (const [extra, change] of [
        [`share: { url: true, lang: true, styles: ['color'] }`, '0'],
        ['', `document.documentElement.className = 'dark'`],
      ]) {
        const page = await sites.openVisit(BOX, { extra, head });
        await page.waitForFunction('box.offsetHeight === 200');
        await nextScan(page);
        await frames(page);
        await page.evaluate(`counts.reads = 0, ${change}`);
        await frames(page);
        expect(await page.evaluate('counts')).to.eql({ reads: 0, observed: extra ? 1 : 0 });
      }
    });
  });
});
