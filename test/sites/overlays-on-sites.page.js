import { expect } from 'chai';
import {
  closed,
  expectStill,
  expectToType,
  MODES,
  openByClick,
  partOf,
  PHONE,
  shownGuest,
  useOverlays,
} from '../support/overlays.js';
import { until } from '../support/common.js';
import { expectNoViolations, shoot } from '../support/looks.js';

describe('overlays on sites', () => {
  const sites = useOverlays();
  const boxOf = (page, mode, part = 'dialog') => partOf(page, mode, part).boundingBox();

  for (const [screen, context] of Object.entries({ desktop: {}, phone: PHONE })) {
    for (const scheme of ['light', 'dark']) {
      it(`pass axe closed, loading, open and failed, in ${scheme} on a ${screen}`, async () => {
        const page = await sites.openShop(
          `<meta name="color-scheme" content="${scheme}"><style>html { background: Canvas }</style>`,
          { context: { ...context, colorScheme: scheme } },
        );
        await expectNoViolations(page);
        for (const mode of MODES) {
          const release = sites.hold('/widget');
          await page.click(`#${mode}`);
          await partOf(page, mode, 'dialog').evaluate((dialog) =>
            Promise.all(dialog.getAnimations().map(({ finished }) => finished)),
          );
          await expectNoViolations(page);
          release();
          const frame = await shownGuest(page, mode);
          await frame.evaluate('host.remote.setBadge(3)');
          await expectNoViolations(page);
          await shoot(page, `${mode} ${scheme} ${screen}`);
          await page.locator(`[data-acme-overlay=${mode}] iframe`).evaluate((iframe) => (iframe.src = 'about:blank'));
          await partOf(page, mode, 'retry').waitFor();
          await expectNoViolations(page);
          await shoot(page, `${mode} failed ${scheme} ${screen}`);
          await partOf(page, mode, 'close').click();
          await closed(page, mode);
          await expectNoViolations(page);
        }
      });
    }
  }

  it('are on top and whole, whatever the site says', async () => {
    const page = await sites.openShop(`<style>
      body { transform: scale(0.9); overflow: hidden } main::after { content: ''; position: fixed; inset: 0; z-index: 2147483647; background: #f003 }
      dialog, iframe, div, button:not([id]) { display: none !important; max-height: 10px !important }</style>`);
    for (const mode of MODES) {
      await page.evaluate(`void Acme('open', '${mode}')`);
      await expectToType(page, await shownGuest(page, mode));
      const { x, y, width, height } = await boxOf(page, mode);
      expect([x >= 0, y >= 0, x + width <= 1280, y + height <= 720, height > 300]).not.to.include(false);
      await partOf(page, mode, 'close').click();
    }
  });

  const ROUTES = {
    'its button': (page) => partOf(page, 'modal', 'close').click(),
    Escape: (page) => page.keyboard.press('Escape'),
    'the backdrop': (page) => page.mouse.click(20, 20),
    'the guest': (page, frame) => frame.click('#done'),
    'a route change': (page) => page.evaluate(`history.pushState(null, '', '/next')`),
    'a new body': (page) => page.evaluate('document.body.replaceWith(document.body.cloneNode(true))'),
    'the browser': (page) => partOf(page, 'modal', 'dialog').evaluate((dialog) => dialog.close()),
    async 'a command, under a second overlay'(page) {
      await page.evaluate(`Acme('open', 'drawer').then(() => Acme('close', 'modal'))`);
      await expectStill(page, () => page.mouse.wheel(0, 300));
      await partOf(page, 'drawer', 'close').click();
    },
  };
  for (const options of ['', 'topLayer: false']) {
    for (const [route, close] of Object.entries(ROUTES)) {
      it(`let the page scroll on from where it was, once closed by ${route} ${options}`, async () => {
        sites.defineOverlays({ options });
        const page = await sites.openShop();
        const width = await page.evaluate(`scrollTo(0, 500), Acme('open', 'modal'), document.body.offsetWidth`);
        const frame = await shownGuest(page, 'modal');
        await page.mouse.move(20, 20);
        await page.mouse.wheel(0, 300);
        expect([width, await page.evaluate('scrollY')]).to.eql([1249, 500]);
        await close(page, frame);
        await page.waitForFunction('events.filter(([type]) => type === "close").length * 2 === events.length');
        expect(await page.evaluate('[scrollY, document.querySelectorAll("[inert]").length]')).to.eql([500, 0]);
        await page.mouse.move(30, 30);
        await until(async () => (await page.evaluate('scrollY')) > 500 || void (await page.mouse.wheel(0, 100)));
      });
    }
  }

  it('fill what a phone shows, and leave its viewport tag and history alone', async () => {
    const page = await sites.openShop('', { context: PHONE });
    const devtools = await page.context().newCDPSession(page);
    await devtools.send('Emulation.setSafeAreaInsetsOverride', { insets: { top: 40, bottom: 30 } });
    const untouched = '[history.length, document.querySelector("[name=viewport]").content]';
    const before = await page.evaluate(untouched);
    for (const mode of MODES) {
      await page.setViewportSize(PHONE.viewport);
      await openByClick(page, mode);
      expect(await boxOf(page, mode)).to.eql({ x: 0, y: 0, ...PHONE.viewport });
      const [header, body] = [await boxOf(page, mode, 'header'), await boxOf(page, mode, 'body')];
      expect([header.y, body.y + body.height]).to.eql([40, 637]);
      expect(await partOf(page, mode, 'dialog').evaluate((dialog) => dialog.matches(':modal'))).to.equal(true);
      // The nearest that a desktop comes to a keyboard.
      await page.setViewportSize({ width: 375, height: 350 });
      await until(async () => (await boxOf(page, mode)).height === 350);
      await partOf(page, mode, 'close').click();
    }
    expect(await page.evaluate(untouched)).to.eql(before);
  });

  it("work under style-src 'none' and Trusted Types", async () => {
    const policy = `default-src 'none'; img-src 'self'; script-src ${sites.vendor}; frame-src ${sites.vendor}; style-src 'none'; require-trusted-types-for 'script'; trusted-types 'none'`;
    const page = await sites.openShop('', { headers: { 'content-security-policy': policy } });
    await expectToType(page, await openByClick(page, 'modal'));
    expect([(await boxOf(page, 'modal')).width, page.noise]).to.eql([560, []]);
  });

  it('mirror for right-to-left, and heed reduced motion, forced colours and print', async () => {
    const page = await sites.openShop('<style>body { direction: rtl }</style>', {
      context: { reducedMotion: 'reduce', forcedColors: 'active' },
    });
    expect((await boxOf(page, 'launcher', 'launcher')).x).to.equal(20);
    await page.click('#drawer');
    const look = (dialog) => [
      dialog.getAnimations().length,
      dialog.offsetLeft,
      getComputedStyle(dialog).borderRightColor.startsWith('rgb('),
    ];
    expect(await partOf(page, 'drawer', 'dialog').evaluate(look)).to.eql([0, 0, true]);
    await shownGuest(page, 'drawer');
    await shoot(page, 'drawer rtl forced');
    await page.emulateMedia({ media: 'print' });
    expect([
      await partOf(page, 'drawer', 'dialog').isVisible(),
      await partOf(page, 'launcher', 'launcher').isVisible(),
    ]).to.eql([false, false]);
  });

  it('let a challenge show above, outside the top layer', async () => {
    sites.defineOverlays({ options: 'topLayer: false' });
    const page = await sites.openShop();
    await openByClick(page, 'modal');
    await page.evaluate(
      `document.body.insertAdjacentHTML('beforeend', '<input id="code" style="position:fixed;top:50%;left:50%;z-index:2147483647">')`,
    );
    await page.click('#code');
    await page.keyboard.type('123');
    expect(await page.inputValue('#code')).to.equal('123');
  });

  it("read the launcher's corner as people write it", async () => {
    const CORNERS = {
      'bottom left': 'bottom left',
      'Top-Right': 'top right',
      'left top': 'top left',
      left: 'bottom left',
      top: 'top right',
      'end start': 'bottom left',
      'start right': 'top right',
      south: 'bottom right',
    };
    const page = await sites.openShop();
    const { width, height } = page.viewportSize();
    async function findCorner() {
      const box = await boxOf(page, 'launcher', 'launcher');
      return box.width < 300 && `${box.y < height / 2 ? 'top' : 'bottom'} ${box.x < width / 2 ? 'left' : 'right'}`;
    }
    for (const [typed, corner] of Object.entries(CORNERS)) {
      await page.evaluate(`document.documentElement.style.setProperty('--acme-launcher-corner', '${typed}')`);
      await until(
        async () => (await findCorner()) === corner,
        () => `"${typed}" is ${corner}`,
      );
    }
  });

  it('take styles from the site', async () => {
    const page =
      await sites.openShop(`<style>:root { --acme-accent: rgb(1, 2, 3); --acme-radius: 3px; --acme-launcher-corner: start start;
      --acme-launcher-offset: 7px; --acme-launcher-z-index: 5 } [data-acme-overlay]::part(launcher) { font-size: 19px }</style>`);
    const read = (button) => {
      const { backgroundColor, borderRadius, fontSize } = getComputedStyle(button);
      return [backgroundColor, borderRadius, fontSize, getComputedStyle(button.parentNode).zIndex];
    };
    expect(await partOf(page, 'launcher', 'launcher').evaluate(read)).to.eql(['rgb(1, 2, 3)', '3px', '19px', '5']);
    await partOf(page, 'launcher', 'launcher').click();
    await shownGuest(page, 'launcher');
    expect([await boxOf(page, 'launcher', 'launcher'), await boxOf(page, 'launcher')].map(({ x, y }) => [x, y])).to.eql(
      [
        [7, 7],
        [7, 71],
      ],
    );
  });
});
