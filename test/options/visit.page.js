import { expect } from 'chai';
import { closed, partOf, shownGuest } from '../support/overlays.js';
import { codeOf, nextScan } from '../support/pages.js';
import { dataOf, guestAfter, useVisits, visitGuest } from '../support/visits.js';
import { until } from '../support/common.js';
import { RELEASE, releasedScript } from '../support/release.js';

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

  describe('reset', () => {
    it('leaves nothing of the visitor in a frame, a badge or the heap, and drops a callback in flight', async () => {
      const page = await sites.openVisit(BOX);
      await guestAfter(page, 1);
      await page.evaluate(`{
        const getToken = () => new Promise((resolve) => (window.giveToken = resolve));
        const onSent = () => {};
        held = [getToken, onSent].map((callback) => new WeakRef(callback));
        Acme('configure', { user: 'Ada', getToken });
        Acme('open', 'it', { onSent }).then((rpc) => void (window.kept = rpc));
      }`);
      const chat = await shownGuest(page, 'it');
      await chat.evaluate(`host.remote.setBadge(2).then(() => void host.data.getToken().catch(() => {}))`);
      await until(() => page.evaluate(`window.giveToken && events.length === 3`));

      await page.evaluate(`Acme('reset').then(() => giveToken('secret'))`);
      await closed(page, 'it');
      await guestAfter(page, 4);
      expect([await dataOf(page), page.frames().length, await partOf(page, 'it', 'badge').isVisible()]).to.eql([
        { id: '7' },
        2,
        false,
      ]);
      const devtools = await page.context().newCDPSession(page);
      await until(
        async () =>
          (await devtools.send('HeapProfiler.collectGarbage')) && page.evaluate('held.every((one) => !one.deref())'),
      );
      await partOf(page, 'it', 'launcher').click();
      await guestAfter(page, 5);
      expect([await dataOf(page), await page.evaluate('kept.state'), page.noise]).to.eql([{}, 'closed', []]);
    });

    it("of one widget leaves the others, and the page's options", async () => {
      const page = await sites.openVisit('<div id="one"></div><div id="two"></div>');
      await page.evaluate(`Acme('configure', { lang: 'de' }),
        Promise.all([Acme('mount', 'it', one, { a: 1 }), Acme('mount', 'other', two, { b: 2 }).then((rpc) => (other = rpc))]).then(() => {})`);
      await page.evaluate(`Acme('reset', 'IT')`);
      await guestAfter(page, 3);
      expect([await dataOf(page), await page.evaluate('other.remote.data()')]).to.eql([
        { lang: 'de' },
        { lang: 'de', b: 2 },
      ]);
      expect(await codeOf(page, `Acme('reset', 'nothing')`)).to.equal('INVALID_CONFIG');
    });

    it('reaches commands that were still waiting for the page', async () => {
      const head = `<script>Acme('mount', 'other', '#late', { user: 'Ada' }); opening = Acme('open', 'it', { user: 'Ada' }); Acme('reset'); Acme('configure', { user: 'Bob' })</script>`;
      const page = await sites.openVisit('<div id="late"></div>', { head });
      expect(await codeOf(page, 'opening')).to.equal('DESTROYED');
      expect(await partOf(page, 'it', 'dialog').evaluate(({ open }) => open)).to.equal(false);
      await closed(page, 'it');
      await guestAfter(page, 1);
      expect([await dataOf(page), page.frames().length]).to.eql([{ user: 'Bob' }, 2]);
    });

    it("replaces the site's own frame, but not one that a consent tool holds", async () => {
      const page = await sites.openVisit(
        `<div data-acme-widget="it"><iframe id="own" src="${sites.vendor}/widget"></iframe></div>`,
      );
      await guestAfter(page, 1);
      await page.evaluate(`first = own, Acme('reset')`);
      await guestAfter(page, 2);
      expect(await page.evaluate('[first.isConnected, length]')).to.eql([false, 1]);
      await page.evaluate(`widget.iframe.src = 'about:blank'`);
      await nextScan(page);
      await page.evaluate(`Acme('configure', { user: 'Ada' }), Acme('reset')`);
      expect(await page.locator('iframe[src*=widget]').count()).to.equal(0);
    });
  });

  describe('another visitor', () => {
    const STORING = `${visitGuest()}<script>
      host.on('reset', async () => { await fetch('/open/now'); localStorage.clear(); field.value = '' });
      field.oninput = () => (localStorage.draft = field.value);
    </script>`;
    const draftOf = (guest) => guest.inputValue('#field');

    /** A live widget with a draft, for user 7, who has an order. */
    async function signIn(options = '{ user: { id: 7 } }', settings) {
      const page = await sites.openVisit(BOX, { extra: 'live: true', ...settings });
      const guest = await guestAfter(page, 1);
      await guest.fill('#field', 'Draft');
      await page.evaluate(`Acme('configure', ${options}), Acme('mount', 'it', box, { order: 1 }).then(() => {})`);
      expect(await draftOf(guest)).to.equal('Draft');
      return [page, guest];
    }

    for (const [command, data] of Object.entries({
      [`Acme('configure', { user: { id: 8 } })`]: { id: '7', user: { id: 8 } },
      [`Acme('configure', { user: null })`]: { id: '7', user: null },
      [`Acme('configure', { user: undefined })`]: { id: '7' },
      [`Acme('mount', 'it', box, { user: { id: 8 } }).then(() => {})`]: { id: '7', user: { id: 8 } },
      [`widget.update({ user: { id: 8 } })`]: { id: '7', user: { id: 8 } },
    })) {
      it(`gets nothing of the last after ${command}`, async () => {
        const [page] = await signIn();
        await page.evaluate(command);
        expect([await draftOf(await guestAfter(page, 2)), await dataOf(page)]).to.eql(['', data]);
      });
    }

    for (const [where, settings] of Object.entries({
      definition: { more: `visitor: ['customerId'],` },
      widget: { extra: `live: true, visitor: ['customerId']` },
    })) {
      it(`is known by the options that the ${where} names`, async () => {
        const [page, guest] = await signIn('{ customerId: 1, theme: 1 }', settings);
        await page.evaluate(`Acme('configure', { customerId: 1, theme: 2 })`);
        expect([await draftOf(guest), (await dataOf(page)).theme]).to.eql(['Draft', 2]);
        await page.evaluate(`Acme('configure', { customerId: 2 })`);
        expect([await draftOf(await guestAfter(page, 2)), await dataOf(page)]).to.eql(['', { id: '7', customerId: 2 }]);
      });
    }

    it('finds nothing that the last guest stored, since that was told', async () => {
      sites.serve('/widget', STORING);
      // This profile gives a frame of another site no storage.
      const extra = `live: true, remote: '${sites.shop.replace('shop', 'w.shop')}/widget'`;
      const [page, last] = await signIn(undefined, { extra });
      expect(await last.evaluate('localStorage.length')).to.equal(1);
      const state = await page.evaluate(`old = widget, done = Acme('reset'), [old.state, old.iframe.offsetHeight]`);
      await page.evaluate('done');
      const guest = await guestAfter(page, 2);
      expect([state, await guest.evaluate('localStorage.length'), page.frames().length]).to.eql([['closed', 0], 0, 2]);
    });

    it('has a guest told before its data, once, if none was there at the reset', async () => {
      const heard = `<script>heard = []; for (const name of ['reset', 'data']) host.on(name, () => heard.push(name))</script>`;
      sites.serve('/widget', visitGuest() + heard);
      const page = await sites.openVisit('');
      await page.evaluate(`Acme('reset'), Acme('open', 'it').then(() => {})`);
      expect(await (await guestAfter(page, 1)).evaluate('heard')).to.eql(['reset', 'data']);
      await page.evaluate(`Acme('reset').then(() => Acme('open', 'it')).then(() => {})`);
      expect(await (await guestAfter(page, 2)).evaluate('heard')).to.eql(['data']);
    });

    it("finds no draft in the site's own frame that has yet to connect", async () => {
      sites.serve('/widget', '<input id="field">');
      const page = await sites.openVisit(
        `<div data-acme-widget="it"><iframe src="${sites.vendor}/widget"></iframe></div>`,
      );
      const field = page.frameLocator('iframe').locator('#field');
      await field.fill('Draft');
      await page.evaluate(`Acme('reset')`);
      expect(await field.inputValue()).to.equal('');
    });
  });

  it("a frame for other options does not keep the last one's badge", async () => {
    const page = await sites.openVisit('');
    await page.evaluate(`Acme('preload', 'it', { user: 'Ada' })`);
    await (await guestAfter(page, 1)).evaluate('host.remote.setBadge(2)');
    expect(await partOf(page, 'it', 'badge').isVisible()).to.equal(true);
    await page.evaluate(`Acme('configure', { account: 2 })`);
    expect(await partOf(page, 'it', 'badge').isVisible()).to.equal(false);
  });

  it('hide and show move the launcher alone, from the head on', async () => {
    const page = await sites.openVisit('<button data-acme-open="it">Help</button>', {
      head: `<script>Acme('hide', 'it')</script>`,
    });
    await page.click('text=Help');
    await shownGuest(page, 'it');
    expect(await partOf(page, 'it', 'launcher').isVisible()).to.equal(false);
    await page.evaluate(`Acme('show', 'it')`);
    expect(await partOf(page, 'it', 'launcher').isVisible()).to.equal(true);
  });

  it("commands and methods give way to the vendor's own", async () => {
    const names = ['configure', 'reset', 'hide', 'show'];
    const page = await sites.openVisit(BOX, {
      more: `commands: { ${names.map((name) => `${name}: () => 'mine'`)} },`,
      extra: `methods: { setBadge: () => 'mine' }, fallback: (method) => method`,
    });
    for (const name of names) expect(await page.evaluate(`Acme('${name}', 'it')`)).to.equal('mine');
    const guest = await guestAfter(page, 1);
    expect(await askEach(guest)).to.eql(['undefined', 'undefined', 'mine']);
  });

  it(`under a host of ${RELEASE}, a guest has its options and its context`, async () => {
    const page = await sites.openVisit(BOX, { scripts: [releasedScript('host')] });
    const guest = await guestAfter(page, 1);
    await page.evaluate(`widget.update({ ask: () => 'answer' })`);
    await dataOf(page);
    expect([await guest.evaluate('host.data.ask()'), await guest.evaluate('host.context'), page.noise]).to.eql([
      'answer',
      { display: 'inline', isOpen: true },
      [],
    ]);
  });

  it(`a guest of ${RELEASE} gets its options and its context, and is reset`, async () => {
    sites.serve('/widget', visitGuest({ script: releasedScript('guest') }));
    const page = await sites.openVisit('');
    await page.evaluate(`Acme('configure', { user: 'Ada', ask: () => 'answer' }), Acme('open', 'it').then(() => {})`);
    const guest = await guestAfter(page, 1);
    expect(await guest.evaluate('Promise.all([host.data.user, host.data.ask()])')).to.eql(['Ada', 'answer']);
    await page.evaluate(`Acme('close', 'it')`);
    await contextIs(guest, { display: 'launcher', isOpen: false });
    await page.evaluate(`Acme('reset').then(() => Acme('open', 'it')).then(() => {})`);
    expect([await dataOf(page), page.frames().length, page.noise]).to.eql([{}, 2, []]);
  });
});
