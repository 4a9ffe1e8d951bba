import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { build } from 'esbuild';
import {
  closed,
  drawFrames,
  expectStill,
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
import { shoot } from '../support/looks.js';

async function bundled(input) {
  const { outputFiles } = await build({ ...input, bundle: true, minify: true, jsx: 'automatic', write: false });
  return outputFiles[0].text;
}

describe("overlays among a site's scripts", () => {
  const sites = useOverlays();
  const isModal = (page) => partOf(page, 'launcher', 'dialog').evaluate((dialog) => dialog.matches(':modal'));
  const launcherOf = (page) => partOf(page, 'launcher', 'launcher');

  /** Runs a module, with packages from npm, in the page. */
  async function run(page, contents) {
    await page.addScriptTag({ content: await bundled({ stdin: { contents, resolveDir: 'test/field' } }) });
  }

  const DRAWER = `const drawer = document.createElement('div');
    drawer.id = 'own';
    drawer.innerHTML = '<div role="dialog" style="position:fixed;inset:0 auto 0 0;background:#eee"></div>';
    drawer.firstChild.append(...document.querySelectorAll('main > p:has(button)'));
    document.body.append(drawer);`;
  // Each sets `isShut` when the site's drawer closes.
  const TRAPS = {
    'focus-trap': `import { createFocusTrap } from 'focus-trap'; ${DRAWER}
      createFocusTrap(drawer, { onDeactivate: () => (window.isShut = true) }).activate()`,
    'a11y-dialog': `import Dialog from 'a11y-dialog'; ${DRAWER}
      new Dialog(drawer).on('hide', () => (window.isShut = true)).show()`,
    micromodal: `import modals from 'micromodal'; ${DRAWER}
      modals.show('own', { onClose: () => (window.isShut = true) })`,
  };
  for (const [library, source] of Object.entries(TRAPS)) {
    it(`close and take typing over a drawer with ${library}, which stays`, async () => {
      const page = await sites.openShop();
      await run(page, source);
      const closers = {
        modal: () => page.mouse.click(1000, 20),
        drawer: () => partOf(page, 'drawer', 'close').press('Escape'),
        launcher: () => partOf(page, 'launcher', 'close').click(),
      };
      for (const mode of MODES) {
        await expectToType(page, await openByClick(page, mode));
        await closers[mode]();
        await closed(page, mode);
        await focusIs(page, mode);
      }
      expect([await page.evaluate('window.isShut'), page.noise]).to.eql([undefined, []]);
    });
  }

  it('can be retried and closed by touch over focus-trap', async () => {
    sites.serve('/widget', guest({ config: '{ acl: [] }' }));
    const page = await sites.openShop('', { context: PHONE });
    await run(page, TRAPS['focus-trap']);
    await page.tap('#modal');
    await partOf(page, 'modal', 'retry').waitFor();
    sites.serve('/widget', guest());
    await partOf(page, 'modal', 'retry').tap();
    await shownGuest(page, 'modal');
    await partOf(page, 'modal', 'close').tap();
    await closed(page, 'modal');
  });

  async function showSiteModal(page, library) {
    sites.serve('/modals.js', await bundled({ entryPoints: ['test/field/widgets/site-modals.jsx'] }));
    await page.evaluate(
      `history.replaceState(null, '', '?case=${library}'), document.body.innerHTML = '<div id="app"></div>'`,
    );
    await page.addScriptTag({ url: '/modals.js' });
    await page.waitForFunction('document.activeElement.closest("dialog, :has(> [role=dialog]), [role=dialog]")');
  }

  for (const library of ['native', 'radix', 'mui', 'headless', 'aria']) {
    it(`take typing when opened from the site's ${library} modal, which stays`, async () => {
      const page = await sites.openShop();
      await showSiteModal(page, library);
      for (const mode of MODES) {
        await expectToType(page, await openByClick(page, mode));
        await (mode === 'modal' ? page.keyboard.press('Escape') : partOf(page, mode, 'close').click());
        await closed(page, mode);
      }
      // A native modal makes the launcher inert.
      if (library !== 'native') {
        await launcherOf(page).click();
        if (library === 'aria') await until(() => isModal(page));
        const frame = await shownGuest(page, 'launcher');
        await frame.fill('#field', '');
        await expectToType(page, frame);
      }
      expect([await page.isVisible('#modal'), page.noise]).to.eql([true, []]);
    });
  }

  // React Aria takes the focus back one frame after it has lost it.
  const OPENINGS = {
    'a tap, which is over within a frame': (page) => launcherOf(page).tap(),
    async 'a click on a page that is then busy'(page) {
      await page.evaluate(`addEventListener('acme:open', () => {
        for (const end = performance.now() + 400; performance.now() < end; );
      })`);
      await page.click('#launcher');
    },
  };
  for (const [name, open] of Object.entries(OPENINGS)) {
    it(`turn a launcher's panel modal over the site's modal after ${name}`, async () => {
      const page = await sites.openShop('', { context: { hasTouch: true } });
      await page.evaluate(`Acme('preload', 'launcher')`);
      await showSiteModal(page, 'aria');
      await open(page);
      await until(() => isModal(page));
      await expectToType(page, await shownGuest(page, 'launcher'));
    });
  }

  it("leave a launcher's panel under a dialog that the site shows as it opens", async () => {
    const page = await sites.openShop();
    await page.evaluate(`document.body.insertAdjacentHTML('beforeend', '<dialog id="own"><input id="code"></dialog>');
      addEventListener('acme:open', () => own.showModal())`);
    await launcherOf(page).click();
    await shownGuest(page, 'launcher');
    await drawFrames(page);
    expect([await isModal(page), await focusOf(page)]).to.eql([false, 'code']);
  });

  const TURNINGS = {
    async "the site's modal takes the focus from it"(page, frame) {
      await showSiteModal(page, 'aria');
      await frame.click('#field');
    },
    async 'the window gets narrow'(page, frame) {
      await frame.click('#field');
      await page.setViewportSize(PHONE.viewport);
    },
  };
  for (const [name, turn] of Object.entries(TURNINGS)) {
    it(`keep the visitor in their field when a panel turns modal because ${name}`, async () => {
      const page = await sites.openShop();
      const frame = await openByClick(page, 'launcher');
      await turn(page, frame);
      await until(() => isModal(page));
      await focusIs(page, 'field');
    });
  }

  it('keep their keys from hotkeys-js and mousetrap', async () => {
    const page = await sites.openShop();
    await run(
      page,
      `import hotkeys from 'hotkeys-js'; import Mousetrap from 'mousetrap';
      window.heard = [];
      hotkeys('enter,j', { capture: true }, ({ key }) => (heard.push(key), false));
      Mousetrap.bind(['space', 'k'], ({ key }) => (heard.push(key), false));`,
    );
    await launcherOf(page).press('Space');
    await shownGuest(page, 'launcher');
    for (const key of ['j', 'k', 'Enter']) await partOf(page, 'launcher', 'close').press(key);
    await closed(page, 'launcher');
    await page.focus('#modal');
    await page.keyboard.press('k');
    expect(await page.evaluate('heard')).to.eql(['k']);
  });

  const SCROLLERS = {
    'no script': '',
    lenis: `import Lenis from 'lenis'; new Lenis({ autoRaf: true })`,
    'smoothscroll-for-websites': `import 'smoothscroll-for-websites'`,
    'body-scroll-lock, which lets go': `import { disableBodyScroll, enableBodyScroll } from 'body-scroll-lock';
      addEventListener('acme:open', () => { disableBodyScroll(search); enableBodyScroll(search) })`,
    'overflow that is !important': `for (const { style } of [document.documentElement, document.body])
      style.setProperty('overflow-y', 'auto', 'important')`,
  };
  for (const [name, source] of Object.entries(SCROLLERS)) {
    it(`hold the page still under the wheel and the keys, with ${name}`, async () => {
      const page = await sites.openShop();
      await run(page, source);
      for (const mode of MODES) {
        await page.evaluate(`void Acme('open', '${mode}')`);
        const frame = await shownGuest(page, mode);
        const { x, y } = await partOf(page, mode, 'dialog').boundingBox();
        const places = [[x + 40, y + 20], [x + 40, y + 200], ...(mode === 'launcher' ? [] : [[20, 300]])];
        await frame.click('h1');
        await expectStill(page, async () => {
          for (const place of places) {
            await page.mouse.move(...place);
            for (let turn = 0; turn < 3; turn++) await page.mouse.wheel(0, 200);
          }
          for (const key of ['PageDown', 'End']) await page.keyboard.press(key);
        });
        await page.evaluate(`Acme('close', '${mode}')`);
      }
      await page.mouse.move(30, 300);
      await until(async () => (await page.evaluate('scrollY')) > 0 || void (await page.mouse.wheel(0, 100)));
    });
  }

  it('let a long chat scroll to its end, and no further', async () => {
    const page = await sites.openShop();
    const frame = await openByClick(page, 'launcher');
    await frame.evaluate(`content.style.height = '1500px'`);
    await frame.hover('h1');
    await expectStill(page, async () => {
      await until(async () => (await frame.evaluate('scrollY')) > 950 || void (await page.mouse.wheel(0, 400)));
      // A browser keeps a wheel on its first target until the pointer moves.
      await page.mouse.move(1100, 400);
      await page.mouse.wheel(0, 400);
    });
  });

  it('undo a scroll by a script that heard the wheel before them, and keep up with a page that grows', async () => {
    const page = await sites.openShop(`<script>addEventListener('wheel', () => scrollBy(0, 50), true)</script>`);
    await page.evaluate(`scrollTo(0, 500), Acme('open', 'modal').then(() => {})`);
    await page.mouse.wheel(0, 100);
    await drawFrames(page);
    expect(await page.evaluate('scrollY')).to.equal(500);
    await page.evaluate(`document.querySelector('main').insertAdjacentHTML('afterbegin', '<p style="height:100px">')`);
    await drawFrames(page);
    expect(await page.evaluate('scrollY')).to.be.above(590);
  });

  for (const scroller of ['body', 'main']) {
    it(`undo a script's scroll on a page that scrolls in its ${scroller}`, async () => {
      const page = await sites.openShop(
        `<style>html, body, main { height: 100%; margin: 0 } html { overflow: hidden } ${scroller} { overflow: auto }</style>`,
      );
      await openByClick(page, 'modal');
      await page.evaluate(`document.querySelector('main').lastChild.scrollIntoView()`);
      await drawFrames(page);
      expect(await page.evaluate(`document.querySelector('${scroller}').scrollTop`)).to.equal(0);
    });
  }

  for (const css of ['', 'scrollbar-gutter: stable', 'overflow-y: scroll !important', 'direction: rtl']) {
    it(`move nothing on a page with html { ${css} }`, async () => {
      const page = await sites.openShop(`<style>html { ${css} } h1 { position: fixed; left: 0; right: 0 }
        #search { position: fixed; right: 0 } label { display: block; width: 50vw } main { width: 600px; margin: auto }</style>`);
      const boxes = () =>
        page.locator('h1, #search, label, main').evaluateAll((all) => all.map((it) => it.getBoundingClientRect()));
      const before = await boxes();
      await page.evaluate(`Acme('open', 'modal').then(() => {})`);
      expect(await boxes()).to.eql(before);
    });
  }

  for (const [screen, context, layout] of [
    ['desktop', {}, 'box'],
    ['desktop', {}, 'bar'],
    ['phone', PHONE, 'box'],
  ]) {
    it(`leave the ${layout} of vanilla-cookieconsent in use on a ${screen}`, async () => {
      const css = readFileSync('test/field/node_modules/vanilla-cookieconsent/dist/cookieconsent.css', 'utf8');
      const page = await sites.openShop(`<style>${css}</style>`, { context });
      const atRest = await launcherOf(page).boundingBox();
      await run(
        page,
        `import { run } from 'vanilla-cookieconsent';
        const consentModal = { title: 'Cookies', description: 'We use them.', acceptAllBtn: 'Accept', acceptNecessaryBtn: 'Reject', showPreferencesBtn: 'Choose' };
        run({ hideFromBots: false, categories: { necessary: {} }, guiOptions: { consentModal: { layout: '${layout}' } },
          language: { default: 'en', translations: { en: { consentModal, preferencesModal: { sections: [] } } } } })`,
      );
      const isClear = () =>
        launcherOf(page).evaluate((launcher) => {
          const ours = launcher.getBoundingClientRect();
          return [...document.querySelectorAll('.cm button')]
            .map((button) => button.getBoundingClientRect())
            .every(({ top, right }) => top >= ours.bottom || right <= ours.left);
        });
      await page.locator('.cm').waitFor();
      // The banner takes the focus twice as it fades in. A panel opened in between would turn modal.
      await until(() => page.locator('.cm').evaluate((banner) => !banner.getAnimations().length));
      await drawFrames(page, 2);
      await until(isClear);
      await launcherOf(page).click();
      await expectToType(page, await shownGuest(page, 'launcher'));
      expect(await isModal(page)).to.equal(screen === 'phone');
      await shoot(page, `cookies ${layout} ${screen}`);
      await partOf(page, 'launcher', 'close').click();
      await page.getByText('Reject').first().click();
      await until(async () => (await launcherOf(page).boundingBox()).y === atRest.y);
    });
  }

  it('leave the launcher in its corner over content that scrolls', async () => {
    const page = await sites.openShop(`<style>main { position: fixed; inset: 0; overflow: auto }
      #modal { position: absolute; inset: 0 }</style>`);
    expect((await launcherOf(page).boundingBox()).y).to.equal(648);
  });

  const LATER = {
    'its own dialog': ['<dialog id="own"><input id="code"></dialog>', 'own.showModal()'],
    'a box that was hidden': [
      '<div id="own" hidden style="position:fixed;top:0;z-index:2147483647"><input id="code"></div>',
      'own.hidden = false',
    ],
    'a portal that was empty': [
      '<div id="own" style="position:fixed;top:0;z-index:2147483647"></div>',
      `own.innerHTML = '<input id="code">'`,
    ],
  };
  for (const [name, [html, show]] of Object.entries(LATER)) {
    it(`outside the top layer, let the site show ${name}`, async () => {
      sites.defineOverlays({ options: 'topLayer: false' });
      const page = await sites.openShop();
      await page.evaluate((html) => document.body.insertAdjacentHTML('beforeend', html), html);
      await openByClick(page, 'modal');
      await page.evaluate(show);
      await page.click('#code');
      await page.keyboard.type('123');
      expect(await page.evaluate('[code.value, document.querySelector("main").inert]')).to.eql(['123', true]);
    });
  }

  it('come back after React renders the whole document afresh', async () => {
    const page = await sites.openShop();
    await openByClick(page, 'launcher');
    await run(
      page,
      `import { createElement as h } from 'react'; import { hydrateRoot } from 'react-dom/client';
      hydrateRoot(document, h('html', null, h('head'), h('body', null, h('h1', { id: 'fresh' }, 'Other'))), { onRecoverableError() {} })`,
    );
    await page.locator('#fresh').waitFor();
    await launcherOf(page).waitFor();
    await until(() => page.evaluate(`Acme('open', 'launcher').then((widget) => widget.remote.data(), () => false)`));
    await expectToType(page, await shownGuest(page, 'launcher'));
  });

  const WIDE = {
    'a wide table': '<meta name="viewport" content="width=device-width, initial-scale=1">',
    'a wide table and no first scale': '<meta name="viewport" content="width=device-width">',
    'no viewport tag': '',
  };
  for (const [name, meta] of Object.entries(WIDE)) {
    it(`fit what a phone shows of a page with ${name}`, async () => {
      const page = await sites.open(
        `${meta}<script src="${sites.vendor}/sdk.js"></script><table width="560" height="2000"><td>Sizes</table>`,
        { context: PHONE },
      );
      const onScreen = (element) => {
        const { x, y, width, height } = element.getBoundingClientRect();
        const { offsetLeft, offsetTop, scale } = visualViewport;
        return [x - offsetLeft, y - offsetTop, width, height].map((length) => Math.round(length * scale) + 0);
      };
      await until(async () => `${(await launcherOf(page).evaluate(onScreen)).filter((_, at) => at % 2)}` === '595,52');
      for (const mode of MODES) {
        await page.evaluate(`void Acme('open', '${mode}')`);
        const frame = await shownGuest(page, mode);
        expect(await partOf(page, mode, 'dialog').evaluate(onScreen)).to.eql([0, 0, 375, 667]);
        await frame.waitForFunction('innerWidth === 375');
        await page.evaluate(`Acme('close', '${mode}')`);
      }
    });
  }
});
