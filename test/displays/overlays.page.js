import { expect } from 'chai';
import { until } from '../support/common.js';
import { releasedScript } from '../support/release.js';
import {
  closed,
  expectToType,
  focusIs,
  focusOf,
  guest,
  MODES,
  openByClick,
  partOf,
  shownGuest,
  useOverlays,
} from '../support/overlays.js';
import { itUnlessBuilt, codeOf, expectMounted } from '../support/pages.js';

describe('overlays', () => {
  const sites = useOverlays();
  const heightOf = async (page, mode) =>
    page.locator(`[data-acme-overlay=${mode}] iframe`).evaluate((iframe) => iframe.offsetHeight);
  const ask = (frame, call) => frame.evaluate(`host.remote.${call}.then(() => 'done', (error) => error.code)`);

  it('request nothing until opened, then keep their frame, and reload only for other options', async () => {
    const requests = sites.count('/widget', guest());
    const page = await sites.openShop();
    await page.hover('#modal');
    expect([requests.count, await page.locator('iframe').count()]).to.eql([0, 0]);
    const frame = await openByClick(page, 'modal');
    await expectToType(page, frame);
    await frame.click('#done');
    await focusIs(page, 'modal');
    expect(await page.evaluate(`Acme('open', 'Modal').then((widget) => widget.remote.data())`)).to.eql({
      partySize: '2',
    });
    expect([await frame.inputValue('#field'), requests.count]).to.eql(['Ada', 1]);
    expect(
      await page.evaluate(`Acme('open', 'modal', { partySize: 4 }).then((widget) => widget.remote.data())`),
    ).to.eql({ partySize: 4 });
    await page.evaluate(`Acme('close', 'modal'), Acme('close', 'modal')`);
    expect(await page.evaluate('events')).to.eql([
      ['open', 'modal', undefined],
      ['close', 'modal', { table: 7 }],
      ['open', 'modal', undefined],
      ['close', 'modal', undefined],
    ]);
    expect([requests.count, page.noise]).to.eql([2, []]);
  });

  itUnlessBuilt('show in the frame after a click, loading, or with their content if preloaded on intent', async () => {
    sites.defineOverlays({ extra: "preload: 'intent'" });
    const release = sites.hold('/widget');
    const page = await sites.openShop();
    // The lazy form's first click has a test of its own.
    await page.evaluate(`Acme('unmount', document.body)`);
    const clickAndLook = async (mode) => {
      document.getElementById(mode).click();
      await new Promise(requestAnimationFrame);
      const root = document.querySelector(`[data-acme-overlay=${mode}]`).shadowRoot;
      const [status, iframe] = [root.querySelector('[part=status]'), root.querySelector('iframe')];
      return [status, iframe].map(
        (element) => element.checkVisibility({ visibilityProperty: true }) && element.offsetHeight > 0,
      );
    };
    expect(await page.evaluate(clickAndLook, 'drawer')).to.eql([true, false]);
    await page.keyboard.press('Escape');
    release();
    await page.hover('#modal');
    await until(() => partOf(page, 'modal', 'status').evaluate((status) => !status.offsetHeight));
    expect(await page.evaluate(clickAndLook, 'modal')).to.eql([false, true]);
    expect(await heightOf(page, 'modal')).to.equal(300);
  });

  it('open from a link that is added later, and from a command queued in the head', async () => {
    const page = await sites.open(
      `<head>${sites.snippet()}<script>Acme('preload', 'drawer'); Acme('open', 'modal')</script></head><body>`,
    );
    await shownGuest(page, 'modal');
    expect(await page.locator('iframe').count()).to.equal(2);
    await partOf(page, 'modal', 'close').click();
    await page.evaluate(
      `document.body.innerHTML = '<a href="/away" onclick="event.stopPropagation()" data-acme-open="“Drawer”"><b>Cart</b></a>'`,
    );
    await page.click('b');
    await shownGuest(page, 'drawer');
    expect(new URL(page.url()).pathname).to.equal('/');
  });

  for (const mode of ['modal', 'launcher']) {
    it(`a ${mode} follows its guest up to the screen's height, and the guest scrolls past that`, async () => {
      const page = await sites.openShop();
      const frame = await openByClick(page, mode);
      expect(await heightOf(page, mode)).to.equal(300);
      await frame.evaluate(`content.style.height = '3000px'`);
      await frame.waitForFunction('innerWidth > document.documentElement.clientWidth');
      const { y, height } = await partOf(page, mode, 'dialog').boundingBox();
      expect([y >= 0, y + height <= 720, height > 500]).to.eql([true, true, true]);
      await frame.evaluate(`content.style.height = '200px'`);
      await until(async () => (await heightOf(page, mode)) === 200);
    });
  }

  it('give a guest that does not size itself a size, and hold a released guest', async () => {
    sites.serve('/widget', guest({ config: '{}' }));
    const page = await sites.openShop();
    await openByClick(page, 'modal');
    expect(await heightOf(page, 'modal')).to.equal(560);
    sites.serve('/widget', guest({ script: `/${releasedScript('guest')}` }));
    const other = await sites.openShop();
    const frame = await openByClick(other, 'modal');
    expect(await heightOf(other, 'modal')).to.equal(300);
    await frame.click('#done');
    await closed(other, 'modal');
  });

  it('a launcher toggles, leaves the page in use, and shows a badge', async () => {
    const page = await sites.openShop();
    const launcher = partOf(page, 'launcher', 'launcher');
    await launcher.click();
    const frame = await shownGuest(page, 'launcher');
    await page.fill('#search', 'kettle');
    await page.mouse.move(300, 300);
    await page.mouse.wheel(0, 200);
    await page.waitForFunction('scrollY === 200');
    expect([await ask(frame, `setBadge('120')`), await ask(frame, 'setBadge(-1)')]).to.eql(['done', -32602]);
    expect(await page.getByRole('button', { name: 'Booking 120 unread' }).innerText()).to.match(/^Booking\s99\+$/);
    await ask(frame, 'setBadge(0)');
    await launcher.click();
    await closed(page, 'launcher');
    expect([await partOf(page, 'launcher', 'badge').isVisible(), await launcher.getAttribute('aria-expanded')]).to.eql([
      false,
      'false',
    ]);
  });

  for (const options of ['', 'topLayer: false']) {
    it(`take the focus in, keep it, and give it back ${options}`, async () => {
      sites.defineOverlays({ options });
      const page = await sites.openShop();
      await page.focus('#drawer');
      await page.keyboard.press('Enter');
      await shownGuest(page, 'drawer');
      await focusIs(page, 'iframe');
      for (const [key, name] of [
        ['Tab', 'field'],
        ['Tab', 'done'],
        ['Tab', 'close'],
        ['Shift+Tab', 'iframe'],
      ]) {
        await page.keyboard.press(key);
        await until(
          async () => [name, name === 'iframe' && 'done'].includes(await focusOf(page)),
          () => focusOf(page),
        );
      }
      await page.keyboard.press('Escape');
      await focusIs(page, 'drawer');
    });
  }

  it('leave an Escape to the guest that uses it', async () => {
    const page = await sites.openShop();
    const frame = await openByClick(page, 'modal');
    await frame.click('#field');
    await frame.evaluate('own.showModal()');
    await page.keyboard.press('Escape');
    await frame.waitForFunction('!own.open');
    await frame.evaluate(`addEventListener('keydown', (event) => event.preventDefault(), { once: true })`);
    await page.keyboard.press('Escape');
    await frame.evaluate(`new Promise((resolve) => setTimeout(resolve)).then(() => host.remote.setBadge(0))`);
    expect(await page.evaluate('events.length')).to.equal(1);
    await page.keyboard.press('Escape');
    await closed(page, 'modal');
  });

  it('show an error with a retry, and can be closed meanwhile', async () => {
    sites.defineOverlays({
      extra: 'connectTimeout: 3000',
      options: `labels: { error: '<b>Kaputt</b>', retry: 'Nochmal' }`,
    });
    sites.serve('/widget', guest({ config: '{ acl: [] }' }));
    const page = await sites.openShop();
    expect(await codeOf(page, `Acme('open', 'modal')`)).to.equal('ACCESS_DENIED');
    expect(await partOf(page, 'modal', 'message').innerText()).to.equal('<b>Kaputt</b>');
    await partOf(page, 'modal', 'close').click();
    await page.click('#search');
    await page.click('#modal');
    await page.getByText('Nochmal').filter({ visible: true }).waitFor();
    sites.serve('/widget', guest());
    await partOf(page, 'modal', 'retry').click();
    await expectToType(page, await shownGuest(page, 'modal'));
  });

  it("give way to the vendor's own commands and methods, and still mount inline", async () => {
    sites.defineOverlays({ extra: `methods: { closeWidget: () => 'mine' }`, more: `commands: { Open: () => 'mine' }` });
    const page = await sites.openShop();
    expect(await page.evaluate(`Acme('open', 'modal')`)).to.equal('mine');
    expect(await (await openByClick(page, 'modal')).evaluate('host.remote.closeWidget()')).to.equal('mine');
    await page.evaluate(
      `Acme('close', 'modal'), document.body.innerHTML = '<div id="box" data-acme-widget="modal"></div>'`,
    );
    await expectMounted(page, '#box', 300);
  });

  itUnlessBuilt('name a widget that there is not, and refuse a display that is none', async () => {
    const page = await sites.openShop();
    expect(await page.evaluate(`Acme('open', 'modle').catch((error) => error.message)`)).to.contain(
      `${MODES.join(', ')}, not "modle"`,
    );
    const mistaken = `(async () => Acme.xdm.defineSdk({ namespace: 'B', widgets: { a: { remote: '/', display: 'modal' } } }))()`;
    expect(await page.evaluate(`${mistaken}.catch((error) => error.message)`)).to.contain('"widgets.a.display"');
    const define = `Acme.xdm.defineSdk({ namespace: 'C', widgets: { a: { remote: '/' }, b: { remote: '/', display: Acme.xdm.modal() } } })`;
    expect(await page.evaluate(`${define}('open', 'a').catch((error) => error.message)`)).to.contain(
      'display: modal()',
    );
  });
});
