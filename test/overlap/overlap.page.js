// `overlap` on awkward sites, and under guests that go wrong. ui-libraries.test.js has it with real libraries.
import { expect } from 'chai';
import { PNG } from 'pngjs';
import { drawFrames, expectStill } from '../support/overlays.js';
import { leaveBy, useSites } from '../support/pages.js';
import { until } from '../support/common.js';
import { shoot } from '../support/looks.js';

const guestWith = (head = '', script = '/dist/xdm.guest.min.js') => `<!doctype html>${head}<body style="margin:0">
  <div style="height:120px;display:flex;align-items:end;gap:8px;position:relative">
    <button id="open" style="height:30px" onclick="menu.hidden = false">Menu</button><button id="pay" style="height:30px" onclick="dialog.showModal()">Pay</button>
    <div id="menu" hidden style="position:absolute;top:100%;left:0;width:150px;height:200px;background:#fc0;display:grid" onclick="picked = true">Items</div>
  </div><style>[hidden] { display: none !important } ::backdrop { background: #0008 }</style>
  <dialog id="dialog" style="width:300px;height:200px"><button onclick="dialog.close()">Close</button></dialog>
  <script>addEventListener('pointerdown', ({ target }) => target === menu || window.isSticky || (menu.hidden = true))</script>
  <script src="${script}"></script><script>new xdm.Rpc({ acl: '*', autoResize: true })</script>`;

const BOX = '<div id="box" style="width:500px"></div>';

describe('overlap', () => {
  const sites = useSites({ ignoreDefaultArgs: ['--hide-scrollbars'] });

  async function openShop(
    body = BOX,
    { config = 'overlap: true', guest = guestWith(), script = '/dist/xdm.host.min.js' } = {},
  ) {
    sites.serve('/guest', guest);
    const page =
      await sites.open(`<body style="margin:0;background:#fff"><div style="height:200px"></div><main style="margin:0 100px">${body}
      <button id="below" style="display:block;width:100%;height:150px" onclick="clicks++">Below</button></main><div style="height:2000px"></div>
      <script src="${script}"></script><script>clicks = 0; widget = new xdm.Rpc({ remote: '${sites.vendor}/guest', container: window.root ?? box, ${config} })</script>`);
    await page.waitForFunction('widget.iframe.clientHeight === 120');
    return [page, page.frames()[1]];
  }

  const lifted = (page, isLifted = true) => page.waitForFunction(`!!widget.iframe.popover === ${isLifted}`);
  const topAt = (page, x, y) =>
    page.evaluate(`(({ id, localName }) => id || localName)(document.elementFromPoint(${x}, ${y}))`);
  const layoutOf = (page) =>
    page.evaluate('JSON.stringify([below.getBoundingClientRect(), document.documentElement.scrollHeight])');
  const frameBox = (page) => page.evaluate('widget.iframe.getBoundingClientRect().toJSON()');

  async function colorAt(page, x, y) {
    const { data, width } = PNG.sync.read(await page.screenshot());
    return [...data.subarray((Math.round(y) * width + Math.round(x)) * 4).subarray(0, 3)];
  }

  async function open(page, guest, button = '#open') {
    await guest.locator(button).evaluate((element) => element.click());
    await lifted(page);
    await drawFrames(page, 5);
  }

  for (const style of ['margin: var(--gap) 0', 'padding: var(--gap); border: var(--gap) solid']) {
    it(`gives the frame its "${style}" back`, async () => {
      const [page, guest] = await openShop(BOX.replace('width', '--gap:0.1px;width'), {
        config: `overlap: true, props: { style: '${style}' }`,
      });
      const stylesOf = () => page.evaluate(`['margin', 'padding', 'border'].map((name) => widget.iframe.style[name])`);
      const before = await stylesOf();
      await open(page, guest);
      await page.click('#below', { position: { x: 600, y: 9 } });
      await lifted(page, false);
      expect(await stylesOf()).to.eql(before);
    });
  }

  for (const rule of [
    'main { filter: invert(1) }',
    'html { filter: invert(1) }',
    'html, iframe { filter: invert(1) }',
    'main { opacity: 0.5 }',
  ]) {
    it(`keeps the widget's colours under "${rule}"`, async () => {
      const [page, guest] = await openShop(`<style>${rule}</style>${BOX}`, {
        guest: guestWith('<style>html { background: #f00 }</style>'),
      });
      await drawFrames(page, 5);
      const before = await colorAt(page, 500, 230);
      await open(page, guest);
      expect(await colorAt(page, 500, 230)).to.eql(before);
    });
  }

  it("lets a menu's item have the full screen", async () => {
    const [page, guest] = await openShop(BOX, { config: `overlap: true, props: { allow: 'fullscreen' }` });
    await guest.evaluate(
      `void (menu.onclick = () => (window.outcome = document.body.requestFullscreen().then(() => 'full', String)))`,
    );
    await open(page, guest);
    await guest.click('#menu');
    expect(await guest.evaluate('outcome')).to.equal('full');
  });

  const SITES = {
    'a plain page': BOX,
    'a card that clips': `<div style="overflow:hidden;border-radius:16px;contain:paint">${BOX}</div>`,
    'a transformed parent': `<div style="transform:translateX(13px);filter:blur(0)">${BOX}</div>`,
    'a scaled parent': `<div style="scale:0.75;transform-origin:0 0">${BOX}</div>`,
    'a zoomed parent': `<div style="zoom:1.25">${BOX}</div>`,
    'a grid': '<div id="box" style="display:grid;grid-template-columns:1fr 2fr;gap:9px"><p>Beside</p></div>',
    'a right-to-left page': `<style>html { direction: rtl }</style>${BOX}`,
    'a theme that insists': `<style>iframe { width: 100% !important; margin: 9px 0 !important; border: 3px solid !important; position: relative !important } div:empty { display: none } [popover] { opacity: 1; padding: 30px } ::backdrop { background: #000 }</style>${BOX}`,
    'a shadow root': `${BOX}<script>root = box.attachShadow({ mode: 'closed' })</script>`,
  };
  for (const [name, body] of Object.entries(SITES)) {
    it(`draws a menu over ${name}, which does not move`, async () => {
      const [page, guest] = await openShop(body);
      const [layout, before, style] = [
        await layoutOf(page),
        await frameBox(page),
        await page.evaluate('[...widget.iframe.style].sort()'),
      ];
      await open(page, guest);
      const [frame, border] = [await frameBox(page), name.includes('theme') ? 3 : 0];
      expect([frame.x - border, frame.y - border, frame.width + 2 * border].map(Math.round)).to.eql(
        [before.x, before.y, before.width].map(Math.round),
      );
      await shoot(page, `overlap on ${name}`);
      expect([
        await colorAt(page, frame.x + 60, before.bottom + 100),
        await colorAt(page, 50, 700),
        await layoutOf(page),
      ]).to.eql([[255, 204, 0], [255, 255, 255], layout]);
      await page.mouse.click(frame.x + 60, before.bottom + 100);
      await guest.waitForFunction('window.picked');
      const beside = await page.locator('#below').boundingBox();
      await page.mouse.click(frame.x + 300, beside.y + 100);
      await lifted(page, false);
      expect([
        await page.evaluate('[clicks, [...widget.iframe.style].sort()]'),
        await layoutOf(page),
        await frameBox(page),
        page.noise,
      ]).to.eql([[1, style], layout, before, []]);
    });
  }

  it("follows the page's scrolling, and goes under its header", async () => {
    const [page, guest] = await openShop(
      `<header id="header" style="position:fixed;inset:0 0 auto;height:60px;background:navy"></header>${BOX}`,
    );
    await open(page, guest);
    await page.evaluate('scrollTo(0, 200)');
    await until(async () => (await topAt(page, 150, 30)) === 'header');
    expect([
      (await frameBox(page)).y,
      await topAt(page, 150, 90),
      await topAt(page, 150, 300),
      await topAt(page, 150, 330),
    ]).to.eql([0, 'iframe', 'iframe', 'div']);
  });

  it('follows a box that scrolls', async () => {
    const [page, guest] = await openShop(
      `<div id="pane" style="height:200px;overflow:auto">${BOX}<div style="height:900px"></div></div>`,
    );
    await open(page, guest);
    await page.evaluate('pane.scrollTop = 50');
    await until(async () => (await frameBox(page)).y === 150 && (await topAt(page, 150, 180)) !== 'iframe');
  });

  for (const [name, [head, own]] of Object.entries({
    'a clear guest': ['', 119],
    'a guest with a background': ['<style>body { background: #f00 }</style>', 119],
    'a dark guest': ['<style>html { color-scheme: dark }</style>', 8],
  })) {
    it(`gives the dialog of ${name} the screen, and keeps the widget and the page still`, async () => {
      const [page, guest] = await openShop(
        `<header style="position:fixed;inset:0 0 auto;height:60px;background:#fff"></header>${BOX}`,
        { guest: guestWith(head) },
      );
      await page.evaluate('scrollTo(0, 180)');
      const [layout, button] = [await layoutOf(page), await guest.locator('#pay').boundingBox()];
      await open(page, guest, '#pay');
      await until(async () => JSON.stringify(await guest.locator('#pay').boundingBox()) === JSON.stringify(button));
      const { x, y, width, height } = await guest.locator('#dialog').boundingBox();
      await shoot(page, `overlap for ${name}`);
      const reds = [await colorAt(page, 1200, 600), await colorAt(page, 400, 40), await colorAt(page, 400, 80)].map(
        ([red]) => red,
      );
      expect([Math.floor(x + width / 2), y + height / 2, reds, await layoutOf(page)]).to.eql([
        632,
        360,
        [119, 119, own],
        layout,
      ]);
      await expectStill(page, () => page.mouse.move(1000, 600).then(() => page.mouse.wheel(0, 300)));
      await page.mouse.click(
        ...Object.values(await guest.getByText('Close').boundingBox())
          .slice(0, 2)
          .map((at) => at + 5),
      );
      await lifted(page, false);
      await page.mouse.wheel(0, 100);
      await page.waitForFunction('scrollY > 180');
      await guest.waitForFunction('document.documentElement.getBoundingClientRect().x === 0 && innerHeight === 120');
    });
  }

  it('keeps a dialog in the middle when the window changes size', async () => {
    const [page, guest] = await openShop();
    await open(page, guest, '#pay');
    await page.setViewportSize({ width: 815, height: 560 });
    await until(async () => {
      const { x, y, width, height } = await guest.locator('#dialog').boundingBox();
      return x + width / 2 === 400 && y + height / 2 === 280;
    });
  });

  const ENDS = {
    reloads: (page, guest) => leaveBy(guest, 'void location.reload()'),
    'goes to a page with no guest': (page, guest) => leaveBy(guest, 'void location.replace("/missing")'),
    hangs: (page, guest) =>
      guest.evaluate('void setTimeout(() => { for (const end = Date.now() + 6000; Date.now() < end; ); })'),
    'is removed': (page) => page.evaluate('widget.iframe.remove()'),
    'is destroyed': (page) => page.evaluate('widget.destroy()'),
    'is hidden': (page) => page.evaluate('box.hidden = true'),
  };
  for (const [name, end] of Object.entries(ENDS)) {
    it(`leaves the site in use when a guest with a dialog open ${name}`, async () => {
      const [page, guest] = await openShop();
      await open(page, guest, '#pay');
      await end(page, guest);
      await page.waitForFunction('!document.querySelector("[popover], #box div")');
      await page.mouse.move(1000, 600);
      await until(() => page.mouse.wheel(0, 50).then(() => page.evaluate('scrollY > 0')));
    });
  }

  it('gives the guest a press on the site as a browser would send it', async () => {
    const [page, guest] = await openShop();
    await open(page, guest);
    await guest.evaluate(() => {
      window.heard = [];
      for (const type of ['pointerdown', 'mousedown', 'pointerup', 'mouseup', 'click'])
        addEventListener(type, ({ view, button }) => window.heard.push([type, view === window, button]));
    });
    await page.mouse.click(20, 20);
    await lifted(page, false);
    expect(await guest.evaluate('heard')).to.eql(
      ['pointerdown', 'mousedown', 'pointerup', 'mouseup', 'click'].map((type) => [type, true, 0]),
    );
  });

  it('takes room for a box that outlasts a press elsewhere in the widget', async () => {
    const [page, guest] = await openShop();
    await guest.evaluate('isSticky = true');
    await open(page, guest);
    await page.mouse.click(500, 220);
    await page.waitForFunction('box.offsetHeight === 320 && !widget.iframe.popover');
  });

  const GROWS = {
    'unless the host asks': { config: '' },
    'in a browser with no popovers': { body: `<script>delete HTMLElement.prototype.showPopover</script>${BOX}` },
    'in a parent that is turned': { body: `<div style="rotate:3deg">${BOX}</div>` },
  };
  for (const [name, { body, ...settings }] of Object.entries(GROWS)) {
    it(`grows the frame ${name}`, async () => {
      const [page, guest] = await openShop(body, settings);
      await guest.click('#open');
      await page.waitForFunction('box.offsetHeight === 320 && !widget.iframe.popover');
      expect(page.noise).to.eql([]);
    });
  }

  it("hangs a menu out of a modal's panel, and lets go when that closes", async () => {
    sites.serve('/guest', guestWith('<style>body { background: #def }</style>'));
    const page =
      await sites.open(`<body><script src="/dist/xdm.host.min.js"></script><script src="/dist/xdm.display.min.js"></script><script>
      xdm.defineSdk({ namespace: 'Acme', widgets: { it: { remote: '${sites.vendor}/guest', overlap: true, display: xdm.modal() } } })('open', 'it').then((rpc) => (widget = rpc))</script>`);
    await page.waitForFunction('window.widget?.iframe.clientHeight === 120');
    await drawFrames(page);
    const panel = await page.getByRole('dialog').boundingBox();
    await open(page, page.frames()[1]);
    await shoot(page, 'overlap in a modal');
    expect([
      await page.getByRole('dialog').boundingBox(),
      await colorAt(page, panel.x + 60, panel.y + panel.height + 100),
    ]).to.eql([panel, [255, 204, 0]]);
    await page.evaluate(`Acme('close', 'it')`);
    await lifted(page, false);
  });
});
