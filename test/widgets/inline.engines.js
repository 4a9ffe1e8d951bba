import { expect } from 'chai';
import { createSnippet } from '../../dist/loader.js';
import { until } from '../support/common.js';
import { inEachEngine } from '../support/visitor.js';

const space = (height) => `<div style="height:${height}px"></div>`;
const FIELD = '<div style="height:200px"><input id="field"></div>';
const BOX = '<div id="box" data-acme-widget="it"><a id="fallback" href="#more">Read reviews</a></div>';

inEachEngine('an inline widget', (visitor, engine) => {
  const openShop = (body, definition) => visitor.open(`${visitor.snippet(definition)}<body style="margin:0">${body}`);
  const hasHeight = (height) =>
    visitor.shop.reaches(`find('iframe').checkVisibility({ visibilityProperty: true }) && box.offsetHeight`, height);
  const scrollTo = (top) => visitor.shop.run(`scrollTo(0, ${top})`).then(() => visitor.shop.frames());

  /** Waits until the element of the guest is wholly on the visitor's screen. */
  async function expectInSight(selector) {
    let box;
    await until(
      async () => {
        const [frame, { top, bottom }] = [await visitor.shop.boxOf('iframe'), await visitor.guest.boxOf(selector)];
        box = [top, bottom, frame.top, frame.height];
        const isWhole = bottom > top && top >= -1 && bottom <= frame.height + 1;
        return isWhole && frame.top + top >= -1 && frame.top + bottom <= (await visitor.shop.run('innerHeight')) + 1;
      },
      () => box,
    );
  }

  it('takes the place of its fallback, and takes typing', async () => {
    visitor.serveGuest(FIELD);
    await openShop(BOX);
    await hasHeight(200);
    await visitor.click('iframe', '#field');
    await visitor.guest.reaches('document.activeElement.id', 'field');
    await visitor.type('ada');
    await visitor.guest.reaches('field.value', 'ada');
    expect(await visitor.shop.run('fallback.offsetHeight')).to.equal(0);
  });

  it('leaves a fallback that can be clicked, if the script or the guest never comes', async () => {
    visitor.servePage('guest', 'No guest');
    const blocked = createSnippet({ namespace: 'Acme', src: `${visitor.vendor}/blocked.js` });
    for (const [snippet, code] of [
      [blocked, 'LOAD_FAILED'],
      [visitor.snippet('connectTimeout: 300'), 'CONNECT_TIMEOUT'],
    ]) {
      await visitor.open(`${snippet}<script>Acme('error', (error) => (failure = error.code))</script>${BOX}`);
      await visitor.shop.reaches('failure', code);
      await visitor.click('#fallback');
      await visitor.shop.reaches('location.hash', '#more');
    }
  });

  // The default policy is for the test's own `eval`, and lets no URL through.
  const TRUSTED_TYPES = `<meta http-equiv="Content-Security-Policy" content="require-trusted-types-for 'script'">
    <script>window.trustedTypes?.createPolicy('default', { createScript: (text) => text })</script>`;
  for (const [gate, head] of Object.entries({ plain: '', strict: TRUSTED_TYPES })) {
    it(`leaves a later import map of a ${gate} page working, with a pinned engine`, async () => {
      visitor.serveGuest(FIELD);
      const imports = { greeting: `data:text/javascript,export default 'Hello'` };
      // The parser waits at the gate until the front has run, and has asked for the engine.
      await visitor.open(`${head}<body style="margin:0">${BOX}${visitor.lazySnippet('', true)}
        <script>Acme('configure', {}).then(() => fetch('/open/${gate}'))</script>
        <script src="/gate/${gate}/dist/xdm.guest.min.js"></script>
        <script type="importmap">${JSON.stringify({ imports })}</script>
        <script type="module">import greeting from 'greeting'; window.imported = greeting</script>`);
      await hasHeight(200);
      await visitor.shop.reaches('window.imported', 'Hello');
    });
  }

  it('adds nothing to scroll to while it is out of sight', async () => {
    visitor.servePage('guest', 'No guest');
    await openShop(BOX, `props: { style: 'height: 300vh' }`);
    await visitor.guest.run('0');
    expect(await visitor.shop.run('document.documentElement.scrollHeight <= innerHeight')).to.equal(true);
  });

  const LAZY = {
    'the browser': [`props: { loading: 'lazy' }`, BOX],
    'the browser, in an empty container': [`props: { loading: 'lazy' }`, '<div id="box" data-acme-widget="it"></div>'],
    us: [`lazy: 'visible'`, BOX],
    'us, under a theme that hides empty elements': [
      `lazy: 'visible'`,
      '<style>#box:empty { display: none }</style><div id="box" data-acme-widget="it"></div>',
    ],
    'us, in a container with no box': [
      `lazy: 'visible'`,
      `<div id="box">${BOX.replace('id="box"', 'style="display:contents"')}</div>`,
    ],
    'us, in an empty container with no box': [
      `lazy: 'visible'`,
      '<div id="box"><p data-acme-widget="it" style="display:contents"></p></div>',
    ],
  };
  for (const [name, [definition, container]] of Object.entries(LAZY)) {
    it(`loads at the foot of a long page, when held back by ${name}`, async () => {
      visitor.serveGuest(FIELD);
      await openShop(space(12_000) + container, definition);
      await visitor.shop.run(`Acme('ready')`);
      await visitor.shop.frames();
      expect(await visitor.shop.run(`Acme('debug').then(([{ state }]) => state)`)).to.be.oneOf(['dormant', 'loading']);
      await scrollTo(12_000);
      await hasHeight(200);
    });
  }

  const DARK = 'color-scheme: dark; background: #123';
  const DARK_SITES = {
    'is dark': [`<style>:root { ${DARK} }</style>`, '0'],
    'turns dark by a class': [`<style>.dark { ${DARK} }</style>`, `document.documentElement.className = 'dark'`],
    'turns dark by a stylesheet': [
      '<style id="theme" media="not all">:root { ' + DARK + ' }</style>',
      `theme.media = 'all'`,
    ],
    'turns dark around the widget': [`<style>.dark { ${DARK} }</style>`, `box.className = 'dark'`],
  };
  for (const [name, [style, darken]] of Object.entries(DARK_SITES)) {
    it(`is no white slab on a site that ${name}`, async () => {
      visitor.serveGuest(`<style>:root { color-scheme: light dark }</style><div style="height:200px">Reviews</div>`);
      await openShop(style + BOX);
      await hasHeight(200);
      await visitor.shop.run(darken);
      await visitor.shop.frames();
      let color;
      await until(
        () => Math.max(...(color = visitor.colorAt(300, 100))) < 80,
        () => color,
      );
      // Its text must be legible there too.
      await visitor.guest.reaches('parseInt(getComputedStyle(document.body).color.slice(4)) > 200');
    });
  }

  const SCROLLS = {
    'scrollIntoView()': 'end.scrollIntoView()',
    'a smooth scrollIntoView() to the middle': `end.scrollIntoView({ block: 'center', behavior: 'smooth' })`,
  };
  for (const [name, scroll] of Object.entries(SCROLLS)) {
    it(`brings content that is already there into sight by ${name}`, async () => {
      visitor.serveGuest(
        `<button id="go" style="display:block;height:30px" onclick="${scroll}">Go</button>${space(2000)}<div id="end" style="height:70px">End</div>`,
      );
      await openShop(BOX + space(2000));
      await hasHeight(2100);
      await visitor.click('iframe', '#go');
      await expectInSight('#end');
    });
  }

  it('leaves the page still for a link to a fragment that is hidden', async () => {
    visitor.serveGuest(
      `${space(1500)}<a id="link" href="#terms" style="display:block;height:20px">Terms</a>${space(480)}<p id="terms" hidden></p>`,
    );
    await openShop(BOX);
    await hasHeight(2000);
    await scrollTo(1200);
    await visitor.click('iframe', '#link');
    await visitor.guest.reaches('location.hash', '#terms');
    await visitor.guest.frames();
    expect(await visitor.shop.run('scrollY')).to.equal(1200);
  });

  it('scrolls to a fragment of a guest that was given as html', async () => {
    await visitor.open(
      `<body style="margin:0"><div id="box"></div>${space(2000)}<script src="/dist/xdm.host.min.js"></script>`,
    );
    const html = `<!doctype html>${visitor.agent('guest')}<body style="margin:0"><a id="link" href="#end" style="display:block;height:30px">End</a>
      ${space(2000)}<div id="end" style="height:70px">End</div><script src="/dist/xdm.guest.min.js"></script><script>new xdm.Rpc({ autoResize: true })</script>`;
    await visitor.shop.run(`void new xdm.Rpc({ html: ${JSON.stringify(html)}, container: box })`);
    await hasHeight(2100);
    await visitor.click('iframe', '#link');
    await expectInSight('#end');
    expect(await visitor.guest.run('location.href')).to.match(/^about:srcdoc/);
  });

  // WebKit lets no frame of another site take the focus unasked.
  (engine === 'WebKit' ? it.skip : it)('gets the keys if it takes the focus as it connects', async () => {
    visitor.serveGuest(`${FIELD}<script>onload = () => host.ready.then(() => field.focus())</script>`);
    await openShop(BOX);
    await hasHeight(200);
    await visitor.guest.reaches('document.hasFocus() && document.activeElement.id', 'field');
    // Firefox drops all input to a page during its first frames, in a bare iframe too.
    await visitor.guest.frames();
    await visitor.type('ada');
    await visitor.guest.reaches('field.value', 'ada');
  });

  const LAYERS = {
    'a modal dialog': ['<dialog id="layer"><input></dialog>', 'layer.showModal()'],
    'a modal dialog with nothing to focus': ['<dialog id="layer">Saved</dialog>', 'layer.showModal()'],
    'a fixed dialog': ['<dialog id="layer" style="position:fixed;inset:0"><input autofocus></dialog>', 'layer.show()'],
    'a popover by its button': ['<div id="layer" popover><input autofocus></div>', '" popovertarget="layer'],
    'a popover': ['<div id="layer" popover><input autofocus></div>', 'layer.showPopover()'],
  };
  for (const [name, [markup, show]] of Object.entries(LAYERS)) {
    it(`opens ${name} where the visitor looks, far down a tall guest, and the page stays`, async () => {
      visitor.serveGuest(
        `${space(2500)}<button id="go" style="display:block;height:30px" onclick="${show}">Open</button>${space(470)}${markup}`,
      );
      await openShop(BOX + space(1000));
      await hasHeight(3000);
      await scrollTo(2200);
      await visitor.click('iframe', '#go');
      await expectInSight('#layer');
      await visitor.shop.frames();
      expect(await visitor.shop.run('scrollY')).to.equal(2200);
      await visitor.guest.reaches('layer.contains(document.activeElement)');
    });
  }

  it('gives a menu at the end of a tall guest room, and an item can be picked', async () => {
    const items = [1, 2, 3, 4].map(
      (n) =>
        `<div id="item${n}" role="menuitem" style="height:50px" onclick="picked = ${n}; menu.hidden = true">${n}</div>`,
    );
    visitor.serveGuest(`${space(1970)}<div style="position:relative"><button id="go" aria-haspopup="menu" style="display:block;height:30px" onclick="menu.hidden = false">Menu</button>
      <div id="menu" role="menu" hidden style="position:absolute;width:200px;background:#ddd">${items.join('')}</div></div>`);
    await openShop(BOX + space(1000));
    await hasHeight(2000);
    await scrollTo(1400);
    await visitor.click('iframe', '#go');
    await expectInSight('#menu');
    await visitor.click('iframe', '#item4');
    await visitor.guest.reaches('picked', 4);
    await hasHeight(2000);
  });

  describe('with overlap', () => {
    const GUEST = `<style>body { background: #0f0 }</style><div style="position:relative;height:100px">
      <button id="go" style="height:30px" onclick="menu.hidden = false">Menu</button><button id="pay" onclick="layer.showModal()">Pay</button>
      <div id="menu" hidden style="position:absolute;top:30px;width:200px;height:250px;background:#f00"><p id="item" style="margin-top:200px" onclick="picked = true">Last</p></div></div>
      <dialog id="layer"><button id="done" onclick="layer.close()">Done</button></dialog><style>::backdrop { background: #000c }</style>
      <script>addEventListener('pointerdown', ({ target }) => menu.contains(target) || (menu.hidden = true))</script>`;
    const isLifted = `find('#box >> iframe').matches(':popover-open')`;
    const expectColor = (x, y, color) =>
      until(
        () => visitor.colorAt(x, y).every((value, at) => Math.abs(value - color[at]) < 4),
        () => visitor.colorAt(x, y),
      );

    beforeEach(async () => {
      visitor.serveGuest(GUEST);
      const header = '<div style="position:fixed;top:0;width:100%;height:110px;background:#00f"></div>';
      await openShop(
        `${header}${space(100)}<div style="width:600px;overflow:hidden">${BOX}</div>
        <div id="below" style="height:200px;width:900px" onclick="reached = true"></div>${space(2000)}`,
        'overlap: true, shadow: true',
      );
      await visitor.shop.reaches('box.offsetHeight', 100);
    });

    it('draws a menu over the site, and a press beside it closes it', async () => {
      await visitor.click('#box >> iframe', '#go');
      await expectColor(100, 300, [255, 0, 0]);
      await expectColor(400, 300, [255, 255, 255]);
      await expectColor(400, 105, [0, 0, 255]);
      await visitor.click('#box >> iframe', '#item');
      await visitor.guest.reaches('picked');
      expect(await visitor.shop.run('below.offsetTop')).to.equal(200);
      await visitor.clickAt(400, 300);
      await visitor.shop.reaches(isLifted, false);
      // Firefox gives a frame the presses on its whole rectangle, whatever its clip path.
      if (engine !== 'Firefox') await visitor.shop.reaches('reached');
    });

    it('dims the whole page behind a dialog, which keeps it still', async () => {
      await visitor.click('#box >> iframe', '#pay');
      await expectColor(800, 500, [51, 51, 51]);
      await expectColor(400, 150, [0, 51, 0]);
      await expectColor(400, 105, [0, 0, 51]);
      await visitor.wheel(800, 500);
      await visitor.shop.frames();
      await visitor.shop.reaches('scrollY', 0);
      await visitor.click('#box >> iframe', '#done');
      await visitor.shop.reaches(isLifted, false);
      await expectColor(400, 150, [0, 255, 0]);
    });
  });
});
