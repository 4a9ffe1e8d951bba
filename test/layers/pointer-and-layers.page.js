// Layers that need a real pointer.
import { expect } from 'chai';
import { drawFrames } from '../support/overlays.js';
import { useSites } from '../support/pages.js';
import { until } from '../support/common.js';

describe('layers under a pointer', () => {
  const sites = useSites();

  async function openWidget(body) {
    sites.serve(
      '/guest',
      `<!doctype html><body style="margin:0;height:100px">${body}<script src="/dist/xdm.guest.min.js"></script><script>new xdm.Rpc({ acl: '*', autoResize: true })</script>`,
    );
    const page = await sites.open(
      `<body style="margin:0"><div id="box"></div><script src="/dist/xdm.host.min.js"></script><script>new xdm.Rpc({ remote: '${sites.vendor}/guest', container: box })</script>`,
    );
    await page.waitForFunction('box.offsetHeight === 100');
    await drawFrames(page, 5);
    return [page, page.frames()[1]];
  }

  for (const [button, event] of Object.entries({ left: 'mousedown', right: 'contextmenu' })) {
    it(`get their room only when the ${button} button is released`, async () => {
      const [page, guest] =
        await openWidget(`<div id="menu" hidden style="position:fixed;top:60px;width:99px;height:216px;background:red"></div>
        <script>on${event} = () => (menu.hidden = false)</script>`);
      await page.mouse.move(50, 50);
      await page.mouse.down({ button });
      await guest.locator('#menu').waitFor();
      await drawFrames(page);
      expect(await page.evaluate('box.offsetHeight')).to.equal(100);
      await page.mouse.up({ button });
      await page.waitForFunction('box.offsetHeight === 300');
    });
  }

  it('get room when a style sheet shows them on hover, and give it back', async () => {
    const [page] = await openWidget(`<style>p + div { display: none } section:hover div { display: block }</style>
      <section><p style="margin:0;height:50px"><b>More</b></p><div style="position:fixed;top:50px;width:99px;height:226px;background:red"></div></section>`);
    await page.mouse.move(10, 10, { steps: 2 });
    await page.waitForFunction('box.offsetHeight === 300');
    await page.mouse.move(500, 90, { steps: 2 });
    await page.waitForFunction('box.offsetHeight === 100');
  });

  // The document gets no event for such a move.
  it('do so for a pointer that moves within one shadow root', async () => {
    const [page] = await openWidget(`<div><template shadowrootmode="open">
      <style>p { margin: 0; height: 50px } p + div { display: none } section:hover div { display: block }</style><p>Text</p>
      <section><p>More</p><div style="position:fixed;top:100px;width:99px;height:176px;background:red"></div></section></template></div>`);
    await page.mouse.move(10, 10, { steps: 2 });
    await drawFrames(page, 20);
    await page.mouse.move(10, 60, { steps: 2 });
    await page.waitForFunction('box.offsetHeight === 300');
    await page.mouse.move(10, 10, { steps: 2 });
    await page.waitForFunction('box.offsetHeight === 100');
  });

  it('include the picker of a customizable select', async () => {
    const [page, guest] = await openWidget(
      `<style>select, ::picker(select) { appearance: base-select }</style><select>${'<option>One'.repeat(7)}<option>Last</select>`,
    );
    await guest.click('select');
    await until(async () => {
      const { y, height } = await guest.getByText('Last').boundingBox();
      return y > 100 && y + height <= (await page.evaluate('box.offsetHeight'));
    });
    await page.keyboard.press('Escape');
    await page.waitForFunction('box.offsetHeight === 100');
  });
});
