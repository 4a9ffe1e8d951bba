// A layer is whole and in sight, and nothing else gets room.
import { expect } from 'chai';
import { until } from '../support/common.js';
import { clickMiddle, restingBox, useLibraries } from '../support/libraries.js';
import { shoot } from '../support/looks.js';
import { drawFrames } from '../support/overlays.js';

describe('room', () => {
  const sites = useLibraries();
  const steps = async (page) =>
    (await page.evaluate('heights')).filter((height, at, all) => !(Math.abs(height - all[at - 1]) <= 1));

  async function expectOnScreen(page, photo) {
    let box;
    const isOnScreen = async () =>
      (box = await restingBox(page, photo)) && box.y >= -1 && box.y + box.height <= 721 && box.height > 250;
    await until(isOnScreen, () => JSON.stringify(box));
  }

  it("is not given to a map's popup, which the map clips", async () => {
    await sites.serveLibrary('leaflet');
    const [page, guest] = await sites.openWidget('map', { above: 50 });
    await guest.click('path.leaflet-interactive');
    await restingBox(page, guest.locator('.leaflet-popup'));
    for (const button of ['in', 'in', 'out']) {
      await guest.click(`.leaflet-control-zoom-${button}`);
      await drawFrames(page, 40);
    }
    expect(await steps(page)).to.eql([386]);
  });

  for (const above of [0, 40, 100]) {
    it(`is given to the completions of an editor of one line, ${above} px down`, async () => {
      await sites.serveLibrary('codemirror');
      const [page, guest] = await sites.openWidget('editor', { above });
      await guest.click('.cm-content');
      await page.keyboard.type('a');
      const list = guest.getByRole('listbox');
      await until(
        async () => (await restingBox(page, list))?.height > 100,
        () => list.evaluate((one) => one.offsetHeight),
      );
      await shoot(page, `completions ${above}`);
      const [box, frame] = [await list.boundingBox(), await page.locator('iframe').boundingBox()];
      expect([box.y >= frame.y, box.y + box.height <= frame.y + frame.height]).to.eql([true, true]);
    });
  }

  for (const [where, scroll] of Object.entries({
    'in the middle of the screen': 2250,
    'at the top of the screen': 2760,
    'at its bottom': 2080,
  })) {
    it(`shows a lightbox that is opened at the end of a tall widget, ${where}`, async () => {
      await sites.serveLibrary('photoswipe');
      const [page, guest] = await sites.openWidget('lightbox', { above: 2560 });
      await page.evaluate(`scrollTo(0, ${scroll})`);
      await clickMiddle(page, await restingBox(page, guest.getByText('Open')));
      await expectOnScreen(page, guest.locator('img.pswp__img'));
    });
  }

  for (const name of ['gallery', 'fetched gallery', 'gallery that keeps its placeholder']) {
    it(`shows the photo of a ${name}, whose thumbnail is at the end of a tall widget`, async () => {
      await sites.serveLibrary('photoswipe-gallery');
      // The photo and our own measurement come in either order.
      for (let round = 0; round < 3; round++) {
        const [page, guest] = await sites.openWidget(name, { above: 2500 });
        await page.evaluate(`box.style.width = 'auto', scrollTo(0, 2150)`);
        await clickMiddle(page, await restingBox(page, guest.locator('a img')));
        await expectOnScreen(page, guest.locator('img.pswp__img:not(.pswp__img--placeholder)'));
        await page.close();
      }
    });
  }

  it('goes in one step when a dialog closes, though the page shrinks as it starts to', async () => {
    await sites.serveLibrary('bootstrap');
    const [page, guest] = await sites.openWidget('dialog', {
      above: 100,
      head: '<style>body:has(.modal.show) { min-height: 460px }</style>',
    });
    const [own] = await steps(page);
    await guest.getByText('Open').click();
    await restingBox(page, guest.locator('.modal-content'));
    await page.evaluate('heights.length = 0');
    await guest.getByText('Last').click();
    await guest.locator('.modal-backdrop').waitFor({ state: 'detached' });
    await restingBox(page, page.locator('iframe'));
    expect(await steps(page)).to.eql([own]);
  });

  it('is given to a notice whose holder scrolls', async () => {
    await sites.serveLibrary('sweetalert');
    const [page, guest] = await sites.openWidget('dialog', { above: 0 });
    await guest
      .getByText('Open')
      .evaluate((button) => (button.onclick = (event) => (event.stopPropagation(), window.toast())));
    await guest.getByText('Open').click();
    await guest.waitForFunction(`document.querySelector('.swal2-toast')?.getBoundingClientRect().bottom < innerHeight`);
    const [toast, frame] = [
      await restingBox(page, guest.locator('.swal2-toast')),
      await page.locator('iframe').boundingBox(),
    ];
    expect([toast.height > 70, toast.y >= frame.y, toast.y + toast.height <= frame.y + frame.height]).to.eql([
      true,
      true,
      true,
    ]);
  });

  const LIST =
    '<div style="position:absolute;right:0;top:4px"><div role="listbox" style="height:60px;width:90px">Sizes</div></div>';
  const WAYS = {
    'with the page': `document.body.insertAdjacentHTML('beforeend', '${LIST}')`,
    'a moment later': `setTimeout(() => document.body.insertAdjacentHTML('beforeend', '${LIST}'), 400)`,
    'below the content': `setTimeout(() => document.body.insertAdjacentHTML('beforeend', '${LIST.replace('4px', '160px')}'), 400)`,
    'in one box with the button': `setTimeout(() => (document.body.insertAdjacentHTML('beforeend', '${LIST.replace('4px', '160px')}'), document.body.lastChild.append(app.firstChild)), 400)`,
    'just below the button': `setTimeout(() => document.body.insertAdjacentHTML('beforeend', '${LIST.replace('4px', '110px')}'), 400)`,
  };
  for (const [when, script] of Object.entries(WAYS)) {
    it(`keeps no resize from a page whose list is always there, and came ${when}`, async () => {
      sites.serve(
        '/app.js',
        `app.innerHTML = '<button style="width:100%" onclick="app.style.height = \\'400px\\'">More</button>'; heard = []; ${script}`,
      );
      const [page, guest] = await sites.openWidget('list', { above: 64 });
      await guest.getByRole('listbox').waitFor();
      await guest.evaluate(`addEventListener('resize', () => heard.push(innerHeight))`);
      await drawFrames(page);
      await guest.getByText('More').click();
      await guest.waitForFunction('heard.some((height) => height > 450)');
    });
  }
});
