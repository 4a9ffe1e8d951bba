import { expect } from 'chai';
import { PNG } from 'pngjs';
import {
  closed,
  drawFrames,
  expectToType,
  focusIs,
  focusOf,
  guest,
  MODES,
  openByClick,
  partOf,
  PHONE,
  shownGuest,
  useOverlays,
} from '../support/overlays.js';
import { until } from '../support/common.js';
import { expectNoViolations, shoot } from '../support/looks.js';

const PURPLE = 'rgb(109, 40, 217)';
const HEART = 'M256 464 48 256a112 112 0 0 1 208-128 112 112 0 0 1 208 128z';

const isBlueOrWhite = ([red, green, blue]) => blue > 200 && (red < 60 || green > 200);

describe("an overlay's options", () => {
  const sites = useOverlays();
  const launcherOf = (page) => partOf(page, 'launcher', 'launcher');
  const styleOf = (locator, name) => locator.evaluate((element, name) => getComputedStyle(element)[name], name);
  const stored = (page) => page.evaluate('({ ...sessionStorage })');

  it('closeOnBackdrop: false keeps a payment, and the focus in it', async () => {
    sites.defineOverlays({
      options: { modal: 'closeOnBackdrop: false', drawer: 'closeOnBackdrop: false, topLayer: false' },
    });
    const page = await sites.openShop();
    for (const mode of ['modal', 'drawer']) {
      const frame = await openByClick(page, mode);
      await expectToType(page, frame);
      await page.mouse.click(20, 400);
      await page.keyboard.type('!');
      await until(async () => (await frame.inputValue('#field')) === 'Ada!');
      await page.keyboard.press('Escape');
      await closed(page, mode);
    }
  });

  it('any CSS length is a width', async () => {
    const options = {
      modal: `width: '90dvw'`,
      drawer: `width: 'min(50%, 900px)'`,
      launcher: `width: '25 %', height: '50%'`,
    };
    sites.defineOverlays({ options });
    sites.serve('/widget', guest({ config: '{}' }));
    const page = await sites.openShop();
    const widths = [];
    for (const mode of MODES) {
      await openByClick(page, mode);
      widths.push(Math.round((await partOf(page, mode, 'dialog').boundingBox()).width));
      if (mode === 'launcher') expect((await partOf(page, mode, 'body').boundingBox()).height).to.equal(360);
      await page.evaluate(`Acme('close', '${mode}')`);
    }
    expect(widths).to.eql([1152, 633, 306]);
  });

  it('shadow: true changes nothing', async () => {
    sites.defineOverlays({ extra: 'shadow: true' });
    const page = await sites.openShop();
    const frame = await openByClick(page, 'drawer');
    await focusIs(page, 'iframe');
    await frame.waitForFunction('innerHeight > 600');
  });

  it('a reopened overlay gives the keys back to the field that had them', async () => {
    const page = await sites.openShop();
    await launcherOf(page).click();
    const frame = await shownGuest(page, 'launcher');
    await expectToType(page, frame);
    await page.keyboard.press('Escape');
    await focusIs(page, 'launcher');
    await page.keyboard.press('Enter');
    await focusIs(page, 'field');
    await page.keyboard.type('!');
    await until(async () => (await frame.inputValue('#field')) === 'Ada!');
  });

  it("accent colours it in legible text, and the site's own wins", async () => {
    sites.defineOverlays({ options: `accent: 'gold'` });
    const page = await sites.openShop('<style>:root { --acme-launcher-offset: 90px 8px }</style>');
    expect(await styleOf(launcherOf(page), 'backgroundColor')).to.equal('rgb(255, 215, 0)');
    expect(await styleOf(launcherOf(page), 'color')).to.equal('lch(0 0 0)');
    const { x, y, width, height } = await launcherOf(page).boundingBox();
    expect([Math.round(x + width), y + height]).to.eql([1265 - 8, 720 - 90]);
    await page.addStyleTag({ content: `:root { --acme-accent: ${PURPLE} }` });
    expect(await styleOf(launcherOf(page), 'backgroundColor')).to.equal(PURPLE);
  });

  it('a launcher answers the pointer, shows that it closes, and fades out', async () => {
    const page = await sites.openShop();
    const reaches = (filter) => until(async () => (await styleOf(launcherOf(page), 'filter')) === filter);
    const icons = () =>
      Promise.all(['icon', 'close-icon'].map((part) => launcherOf(page).locator(`[part=${part}]`).isVisible()));
    await launcherOf(page).hover();
    await reaches('brightness(1.1)');
    await page.mouse.down();
    await reaches('brightness(0.9)');
    await page.mouse.up();
    await shownGuest(page, 'launcher');
    expect(await icons()).to.eql([false, true]);
    const motions = await partOf(page, 'launcher', 'dialog').evaluate((dialog) =>
      Acme('close', 'launcher').then(() => dialog.getAnimations().map((motion) => motion.transitionProperty)),
    );
    expect(motions).to.include('opacity');
    await closed(page, 'launcher');
    expect(await icons()).to.eql([true, false]);
  });

  for (const [screen, context] of Object.entries({ desktop: {}, phone: PHONE })) {
    for (const scheme of ['light', 'dark']) {
      it(`with no header, nothing around a purple guest is blue or white, in ${scheme} on a ${screen}`, async () => {
        const look = `header: false, accent: '${PURPLE}'`;
        const launcher = `${look}, round: true, label: 'Chat', icon: '${HEART}'`;
        sites.defineOverlays({ options: { modal: look, drawer: look, launcher } });
        sites.serve(
          '/widget',
          `${guest()}<style>html { background: ${PURPLE}; color: #fc6 } label, button { display: none }</style>`,
        );
        const page = await sites.openShop(
          `<meta name="color-scheme" content="${scheme}"><style>html { background: #bb9; color: #000 } button, input { all: unset }</style>`,
          { context: { ...context, colorScheme: scheme } },
        );
        const { width, height } = await page.getByRole('button', { name: 'Chat' }).boundingBox();
        const icon = await launcherOf(page).locator('path').boundingBox();
        expect([width, height, Math.round(icon.width)]).to.eql([52, 52, 24]);
        await shoot(page, `bare closed ${scheme} ${screen}`);
        for (const mode of MODES) {
          await openByClick(page, mode);
          await expectNoViolations(page);
          await shoot(page, `bare ${mode} ${scheme} ${screen}`);
          const closer = mode === 'launcher' && screen === 'desktop' ? launcherOf(page) : partOf(page, mode, 'close');
          const clip = { x: 0, y: 0, width: Math.min(1265, page.viewportSize().width), height: 667 };
          const { data } = PNG.sync.read(
            await page.screenshot({ clip, mask: [page.locator('svg:visible')], maskColor: '#000' }),
          );
          let strays = 0;
          for (let at = 0; at < data.length; at += 4) strays += isBlueOrWhite(data.subarray(at));
          expect(strays).to.equal(0);
          await closer.click();
          await closed(page, mode);
        }
      });
    }
  }

  it("preload: 'idle' loads after the page, so that a badge can show", async () => {
    sites.defineOverlays({ extra: `preload: 'idle'` });
    const requests = sites.count('/widget', `${guest()}<script>host.remote.setBadge(2)</script>`);
    sites.serve('/slow.css', '');
    const release = sites.hold('/slow.css');
    const page = await sites.openShop('<link rel="stylesheet" media="print" href="/slow.css">');
    await drawFrames(page);
    expect(requests.count).to.equal(0);
    release();
    await partOf(page, 'launcher', 'badge').waitFor();
    expect([await page.evaluate('events'), await focusOf(page)]).to.eql([[], 'body']);
  });

  describe('remember', () => {
    const VERSION_1 = '{"v":1,"open":["launcher"]}';
    const store = (text) => `<script>sessionStorage.setItem('xdm:acme', ${JSON.stringify(text)})</script>`;
    const expectClosed = async (page) => {
      await drawFrames(page);
      expect([await page.evaluate('events'), page.noise]).to.eql([[], []]);
    };
    beforeEach(() => sites.defineOverlays({ options: { launcher: 'remember: true' } }));

    it('keeps a launcher open from page to page, without the focus, until it is closed', async () => {
      const page = await sites.openShop();
      expect(await stored(page)).to.eql({});
      await openByClick(page, 'launcher');
      expect(await stored(page)).to.eql({ 'xdm:acme': VERSION_1 });
      await page.reload();
      await shownGuest(page, 'launcher');
      expect(await focusOf(page)).to.equal('body');
      await launcherOf(page).click();
      await closed(page, 'launcher');
      expect(await stored(page)).to.eql({});
    });

    it('opens what version 1 stored', async () => {
      const page = await sites.openShop(store(VERSION_1));
      await expectToType(page, await shownGuest(page, 'launcher'));
    });

    for (const text of ['{', 'null', '{"v":2,"open":["launcher"]}', '{"v":1,"open":"launcher"}'])
      it(`ignores ${text}`, async () => expectClosed(await sites.openShop(store(text))));

    it('stays closed on a phone', async () => expectClosed(await sites.openShop(store(VERSION_1), { context: PHONE })));

    it('is forgotten at a reset, even one that was queued', async () => {
      const page = await sites.open(`${store(VERSION_1)}${sites.snippet()}<script>Acme('reset')</script><body>`);
      await launcherOf(page).waitFor();
      await expectClosed(page);
      expect(await stored(page)).to.eql({});
    });

    it('works where storage throws', async () => {
      const page = await sites.openShop(
        `<script>Object.defineProperty(window, 'sessionStorage', { get() { throw new Error('blocked') } })</script>`,
      );
      await expectToType(page, await openByClick(page, 'launcher'));
      expect(page.noise).to.eql([]);
    });

    it('stores nothing unless asked', async () => {
      sites.defineOverlays();
      const page = await sites.openShop();
      await openByClick(page, 'launcher');
      expect(await stored(page)).to.eql({});
    });
  });
});
