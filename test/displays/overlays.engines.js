import { expect } from 'chai';
import { inEachEngine } from '../support/visitor.js';

const GUEST = '<div style="height:300px"><input id="field" autocomplete="off"></div>';
const SHOP = `<body style="margin:0"><button id="open" data-acme-open="it">Open</button> <input id="search" autocomplete="off"><div style="height:4000px"></div>`;
const OVERLAY = '[data-acme-overlay]';
const FRAME = `${OVERLAY} >> iframe`;

inEachEngine('an overlay', (visitor) => {
  const isOpen = (open) => visitor.shop.reaches(`find('${OVERLAY} >> dialog').open`, open);

  async function openShop(display, more = '') {
    await visitor.open(visitor.snippet(`display: xdm.${display}, ${more}`) + SHOP);
    await visitor.shop.run(`Acme('ready')`);
  }

  async function openByClick() {
    await visitor.click('#open');
    await visitor.shop.reaches(`find('${OVERLAY}').shadowRoot.activeElement.localName`, 'iframe');
    await visitor.shop.reaches(`find('${OVERLAY} >> dialog').getAnimations().length`, 0);
  }

  async function typeInGuest(text) {
    await visitor.click(FRAME, '#field');
    await visitor.guest.reaches('document.hasFocus() && document.activeElement.id', 'field');
    if (text) await visitor.type(text);
  }

  const scrollsOn = () => visitor.wheelUntilScrolled(visitor.shop, 40, 300);

  for (const display of ['modal()', 'drawer()', 'launcher()', 'modal({ topLayer: false })']) {
    it(`${display} takes the focus and typing, closes on Escape, and gives the focus back`, async () => {
      visitor.serveGuest(GUEST);
      await openShop(display);
      await openByClick();
      await typeInGuest('ada');
      await visitor.guest.reaches('field.value', 'ada');
      await visitor.press('Escape');
      await isOpen(false);
      await visitor.keysGoTo('#open');
      await visitor.press('Return');
      await isOpen(true);
      expect(await visitor.guest.run('field.value')).to.equal('ada');
    });

    it(`${display} ${display === 'launcher()' ? 'lets the page scroll' : 'holds the page still until it closes'}`, async () => {
      visitor.serveGuest(GUEST);
      await openShop(display);
      await openByClick();
      if (display === 'launcher()') return scrollsOn();
      await visitor.wheel(40, 300);
      await visitor.shop.frames(20);
      expect(await visitor.shop.run('scrollY')).to.equal(0);
      await visitor.click(`${OVERLAY} >> [part=close]`);
      await isOpen(false);
      await scrollsOn();
    });
  }

  for (const display of ['modal()', 'launcher()']) {
    it(`${display} keeps a wheel past its guest's end from the page`, async () => {
      visitor.serveGuest(GUEST);
      await openShop(display);
      await openByClick();
      await typeInGuest('');
      await visitor.shop.run(`scrolls = 0, addEventListener('scroll', () => scrolls++, true)`);
      const { x, y } = await visitor.shop.boxOf(FRAME);
      for (const offset of [50, 100]) await visitor.wheel(Math.round(x + offset), Math.round(y + 150));
      await visitor.shop.frames(20);
      expect(await visitor.shop.run('[scrolls, scrollY]')).to.eql([0, 0]);
    });
  }

  it('puts a launcher in the corner that the site names in words', async () => {
    visitor.serveGuest(GUEST);
    await openShop('launcher()');
    await visitor.shop.run(`document.documentElement.style.setProperty('--acme-launcher-corner', 'bottom left')`);
    const box = `find('${OVERLAY} >> [part=launcher]').getBoundingClientRect()`;
    await visitor.shop.reaches(`${box}.left === 20 && ${box}.top > innerHeight / 2`, true);
  });

  it('holds the page still under the keys that scroll', async () => {
    visitor.serveGuest(GUEST);
    await openShop('modal()');
    await openByClick();
    await visitor.click(FRAME, 'div');
    for (const key of ['Next', 'End', 'space']) await visitor.press(key);
    await visitor.shop.frames(40);
    expect(await visitor.shop.run('scrollY')).to.equal(0);
  });

  for (const isPinned of [false, true]) {
    it(`opens from a launcher in the lazy form${isPinned ? ', pinned' : ''}`, async () => {
      visitor.serveGuest(GUEST);
      await visitor.open(visitor.lazySnippet('display: xdm.launcher()', isPinned) + SHOP);
      await visitor.shop.run(`Acme('ready')`);
      await visitor.click(`${OVERLAY} >> [part=launcher]`);
      await visitor.shop.reaches(`find('${OVERLAY}').shadowRoot.activeElement.localName`, 'iframe');
      await typeInGuest('ada');
      await visitor.guest.reaches('field.value', 'ada');
    });
  }

  const THEFTS = {
    'a field': 'field.focus()',
    'its window': 'focus()',
    'a dialog': 'own.showModal()',
    'a selection': 'field.select()',
  };
  const OUT_OF_SIGHT = {
    preloaded: () => visitor.shop.run(`Acme('preload', 'it')`),
    async closed() {
      await openByClick();
      await typeInGuest('');
      await visitor.press('Escape');
      await isOpen(false);
    },
  };

  /** Runs `theft` in the guest, and waits until the visitor's field has the focus again, if it lost it. */
  async function steal(theft = '') {
    // The message follows the guest's claim to the focus, so the shop has heard of that by then.
    await visitor.shop.run(`heard = false, void (onmessage = ({ data }) => (heard ||= data === 'tried'))`);
    await visitor.guest.run(`${theft}; parent.postMessage('tried', '*')`);
    await visitor.shop.reaches('heard');
    await visitor.shop.frames();
    await visitor.keysGoTo('#search');
  }

  for (const [state, reach] of Object.entries(OUT_OF_SIGHT)) {
    it(`takes no keys while it is ${state}, whatever its guest focuses`, async () => {
      visitor.serveGuest(
        `${GUEST}<dialog id="own"><input></dialog><script>keys = ''; addEventListener('keydown', ({ key }) => key[1] || (keys += key))</script>`,
      );
      await openShop('modal()');
      await reach();
      await visitor.click('#search');
      await visitor.keysGoTo('#search');
      for (const [at, theft] of Object.values(THEFTS).entries()) {
        await steal(theft);
        await visitor.type('a');
        await visitor.shop.reaches('search.value', 'a'.repeat(at + 1));
      }
      expect(await visitor.guest.run('keys')).to.equal('');
    });
  }

  it("gives the focus back to the visitor's field if its guest takes it as it connects", async () => {
    visitor.servePage('guest', `${GUEST}<script src="/dist/xdm.guest.min.js"></script>`);
    await openShop('modal()');
    await visitor.shop.run(`void (preloaded = Acme('preload', 'it'))`);
    await visitor.guest.reaches('document.readyState', 'complete');
    await visitor.click('#search');
    await visitor.keysGoTo('#search');
    // On a busy page, messages overtake timers.
    await visitor.shop.run(`onTime = setTimeout, void (setTimeout = (task, delay = 0) => onTime(task, delay + 1000))`);
    await steal(`focus(), new xdm.Rpc({ acl: '*', autoResize: true })`);
    await visitor.shop.run('preloaded');
    await visitor.type('ada');
    await visitor.shop.reaches('search.value', 'ada');
  });

  it('takes no keys while its guest loads out of sight', async () => {
    visitor.servePage('guest', `${GUEST}<script>field.focus()</script>`);
    await openShop('launcher()');
    await visitor.click('#search');
    await visitor.shop.run(`void Acme('preload', 'it')`);
    await visitor.guest.reaches('document.readyState', 'complete');
    await steal();
    await visitor.type('ada');
    await visitor.shop.reaches('search.value', 'ada');
  });

  it('is whole as soon as it opens, if it was preloaded', async () => {
    visitor.serveGuest(GUEST);
    await openShop('modal()');
    await visitor.shop.run(`Acme('preload', 'it')`);
    await openByClick();
    await visitor.shop.reaches(`find('${FRAME}').offsetHeight`, 300);
  });
});
