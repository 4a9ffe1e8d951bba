// What UI libraries do, without the libraries. test/libraries has the real ones.
import { expect } from 'chai';
import { track, until } from '../support/common.js';
import { settlesAt, sized } from '../support/sized.js';
import { element, guestPage, inGuest } from '../support/karma.js';

const CSS = `
  * { box-sizing: border-box }
  button { display: block; height: 20px }
  .cover { position: fixed; inset: 0; display: flex; align-items: center; justify-content: center }
  .centred { position: fixed; top: 50%; left: 50%; transform: translate(-50%, -50%) }
  dialog { padding: 0; border: 0 }`;
const filler = (height) => `<div style="height:${height}px;width:100px">Text</div>`;

/** A widget of this height that ends in a button. Pressing it shows `layer`, and then runs `onOpen`. */
async function widget(height, layer, { onOpen = () => {}, css = '', ...config } = {}) {
  const body = `${filler(height - 20)}<button id="control" aria-haspopup="true"></button><div id="portal" hidden>${layer}</div>
    <script>control.onclick = () => { portal.hidden = false; (${onOpen})() }</script>`;
  const rpc = sized(CSS + css, body, config);
  await settlesAt(rpc, height);
  rpc.heights.splice(0, Infinity, height);
  return rpc;
}

const open = (rpc) => inGuest(rpc, () => window.control.click());
const close = (rpc) =>
  inGuest(rpc, () => {
    window.layer.close?.();
    window.portal.hidden = true;
  });
const boxOf = (rpc) =>
  inGuest(rpc, () => {
    const { top, bottom } = window.layer.getBoundingClientRect();
    return { top, bottom, hidden: window.layer.scrollHeight - window.layer.clientHeight };
  });

async function expectWhole(rpc, isRight = () => true) {
  const isWhole = ({ top, bottom, hidden }) =>
    top >= 0 && bottom <= rpc.iframe.clientHeight && bottom > top && hidden <= 1;
  let box;
  await until(
    async () => isWhole((box = await boxOf(rpc))) && isRight(box),
    () => JSON.stringify([box, rpc.heights]),
  );
}

const isOnScreen = (rpc) => (box) => {
  const { top } = rpc.iframe.getBoundingClientRect();
  return top + box.top >= -1 && top + box.bottom <= innerHeight + 1;
};

/* global control, layer, portal */
const DIALOGS = {
  'a dialog element': [`<dialog id="layer">${filler(300)}</dialog>`, () => layer.showModal()],
  'a centred box': [`<div id="layer" role="dialog" class="centred">${filler(300)}</div>`],
  'a box that a wrapper squeezes': [
    `<div class="cover"><div id="layer" role="alertdialog" style="max-height:calc(100% - 64px);overflow:auto">${filler(300)}</div></div>`,
  ],
  'a wrapper that has the role, and scrolls': [
    `<div role="dialog" style="position:fixed;inset:0;overflow:auto"><div id="layer" style="margin:10vh 0">${filler(300)}</div></div>`,
  ],
  'a box with no role, on a backdrop': [
    `<div class="cover" style="background:#0008"><div id="layer" style="background:#fff">${filler(300)}</div></div>`,
  ],
  'a box marked as a layer': [`<div id="layer" data-xdm-layer class="centred">${filler(300)}</div>`],
};

describe('layers', () => {
  for (const [name, [markup, onOpen]] of Object.entries(DIALOGS)) {
    it(`${name} gets room, and gives it back without a flicker`, async () => {
      const rpc = await widget(170, markup, { onOpen });
      await open(rpc);
      await expectWhole(rpc);
      await close(rpc);
      await settlesAt(rpc, 170);
      const steps = rpc.heights.slice(1).map((height, index) => height - rpc.heights[index]);
      expect(
        steps.filter((step) => step < -1),
        `${rpc.heights}`,
      ).to.have.length(1);
      expect(Math.max(...rpc.heights)).to.be.below(500);
    });

    it(`${name} opens on screen at the foot of a tall widget`, async () => {
      track(() => scrollTo(0, 0));
      const rpc = await widget(4000, markup, { onOpen });
      scrollTo(0, 4000);
      await open(rpc);
      await expectWhole(rpc, isOnScreen(rpc));
      expect(rpc.heights).to.eql([4000]);
    });
  }

  const HIGH_DIALOG = `<div style="position:fixed;inset:0"><div id="layer" role="dialog" style="margin-top:100px">${filler(300)}</div></div>`;

  it('a dialog ends in its own place if the browser is late to tell how much of the grown frame shows', async () => {
    // On a busy device, Chromium's first answer after a resize can be for the old size.
    const onOpen = () => {
      let isStale = true;
      window.IntersectionObserver = class extends IntersectionObserver {
        constructor(listener, options) {
          const answer = (entries) => {
            listener(isStale ? [{ intersectionRect: { top: 0, bottom: 170 } }] : entries);
            isStale = false;
          };
          super(answer, options);
        }
      };
    };
    const rpc = await widget(170, HIGH_DIALOG, { onOpen });
    await open(rpc);
    await settlesAt(rpc, 424);
    await expectWhole(rpc, ({ top }) => top === 100);
  });

  it('a dialog stays under the pointer when a button in it changes colour', async () => {
    const rpc = await widget(3000, `<div id="layer" role="dialog" class="centred">${filler(100)}</div>`);
    track(() => scrollTo(0, 0));
    await open(rpc);
    await expectWhole(rpc, isOnScreen(rpc));
    // For a moment after it opens, it follows any scroll.
    await inGuest(rpc, async () => {
      for (let count = 150; count--;) await new Promise(requestAnimationFrame);
    });
    const box = await boxOf(rpc);
    scrollBy(0, 40);
    await settlesAt(rpc, 3000);
    await inGuest(rpc, async () => {
      layer.firstChild.className = 'hovered';
      await layer.firstChild.animate({ color: 'red' }, 200).finished;
    });
    await settlesAt(rpc, 3000);
    expect(await boxOf(rpc)).to.eql(box);
  });

  const list = (style, height = 250) => `<div id="layer" role="listbox" style="${style}">${filler(height)}</div>`;
  const isBelowControl = ({ top }) => Math.abs(top - 170) < 2;
  const MENUS = {
    'is placed once, by the viewport, and closes on resize': [
      list('position:fixed'),
      () => {
        layer.style.top = `${innerHeight - 170 >= 250 ? 170 : -100}px`;
        addEventListener('resize', () => (portal.hidden = true));
      },
    ],
    'is held by its bottom edge': [
      list('position:fixed'),
      () => (layer.style.bottom = `${document.documentElement.clientHeight - 420}px`),
    ],
    'has no role, and is placed by the viewport': [
      `<div id="layer" style="position:fixed;background:#fff">${filler(200)}</div>`,
      () => (layer.style.top = `${innerHeight - 170 >= 200 ? 170 : -50}px`),
    ],
    'has no role, and has flipped out of the top': [
      `<div id="layer" style="position:absolute;top:-200px;background:#fff">${filler(348)}</div>`,
    ],
    'has flipped out of the top': [list('position:fixed;top:-100px')],
    'is bound by the viewport': [list('position:absolute;top:170px;max-height:40vh;overflow:auto', 150)],
  };
  for (const [name, [markup, onOpen]] of Object.entries(MENUS)) {
    it(`a menu that ${name} ends whole below its control`, async () => {
      const rpc = await widget(170, markup, { onOpen });
      await open(rpc);
      await expectWhole(rpc, isBelowControl);
      await close(rpc);
      await settlesAt(rpc, 170);
    });
  }

  // Ant Design finds where its menu is at `top: 0`, which includes our shift, and React writes the result later.
  for (const [when, moveMeanwhile] of Object.entries({ 'at once': 0, 'after our shift has changed': 30 })) {
    it(`a menu that its library measures, and places again ${when}, stays below its control`, async () => {
      const onOpen = () => {
        const shift = () => parseFloat(getComputedStyle(layer).translate.split(' ')[1]);
        window.measure = () => (window.wanted = 170 - shift());
        window.place = () => Object.assign(layer.style, { top: `${window.wanted}px`, bottom: 'auto' });
      };
      const rpc = await widget(170, list('position:absolute;bottom:100px'), { onOpen });
      // As for a menu on hover, its script is told of no room to come, and flips it up.
      await inGuest(rpc, () => control.removeAttribute('aria-haspopup'));
      await open(rpc);
      await expectWhole(rpc, isBelowControl);
      await inGuest(rpc, () => window.measure());
      await inGuest(rpc, (pixels) => (layer.firstChild.style.height = `${250 - pixels}px`), moveMeanwhile);
      await settlesAt(rpc, rpc.iframe.offsetHeight);
      const heights = [...rpc.heights];
      await inGuest(rpc, () => void window.place());
      await settlesAt(rpc, heights.at(-1));
      await expectWhole(rpc, isBelowControl);
      expect(rpc.heights).to.eql(heights);
    });
  }

  it('the page hears of its size, and reads it true, once the menu has closed', async () => {
    const onOpen = () => {
      window.heard = [];
      addEventListener('resize', () => window.heard.push(innerHeight));
      control.insertAdjacentHTML('afterend', '<div style="height:400px">A field error</div>');
    };
    const rpc = await widget(170, list('position:fixed;top:170px'), { onOpen });
    await open(rpc);
    await settlesAt(rpc, 570);
    await until(async () => await inGuest(rpc, () => document.body.offsetHeight === innerHeight));
    expect(await inGuest(rpc, () => window.heard)).to.eql([]);
    await close(rpc);
    await until(async () => `${await inGuest(rpc, () => window.heard)}` === '570');
  });

  it('a menu counts that opens after a timer, two shadow roots deep', async () => {
    const rpc = await widget(170, '');
    await inGuest(rpc, () => {
      const nest = (parent) => parent.appendChild(document.createElement('div')).attachShadow({ mode: 'open' });
      window.deep = nest(nest(document.body.firstChild.appendChild(document.createElement('p'))));
    });
    await settlesAt(rpc, 170);
    await inGuest(
      rpc,
      () =>
        void setTimeout(() => {
          window.deep.innerHTML = '<div role="menu" style="position:fixed;top:100px;width:9px;height:276px"></div>';
        }),
    );
    await settlesAt(rpc, 400);
  });

  it('a long list with a height of its own asks for no more than that', async () => {
    const rpc = await widget(170, list('position:fixed;top:100px;max-height:176px;overflow:auto', 9000));
    await open(rpc);
    await settlesAt(rpc, 300);
  });

  it('content that fills the viewport does not spread into the room', async () => {
    const css = 'body { min-height: 100vh; display: flex; flex-direction: column; justify-content: space-between }';
    const rpc = await widget(170, list('position:fixed;top:170px', 206), {
      css: `${css} #portal:not([hidden]) { display: contents }`,
    });
    await open(rpc);
    await settlesAt(rpc, 400);
    expect(await inGuest(rpc, () => control.getBoundingClientRect().bottom)).to.equal(170);
  });

  it('a menu stays whole under maxHeight', async () => {
    const rpc = await widget(170, list('position:fixed;top:170px'), { resize: { maxHeight: 300 } });
    await open(rpc);
    await expectWhole(rpc, ({ bottom }) => bottom === 300);
  });

  it('a menu at the foot of the screen is scrolled into it', async () => {
    track(() => scrollTo(0, 0));
    const container = element('div', { style: `margin-top:${innerHeight - 200}px;width:400px` });
    const rpc = await widget(170, list('position:fixed;top:170px'), { container });
    await open(rpc);
    await expectWhole(rpc, isOnScreen(rpc));
  });

  for (const [name, place] of Object.entries({ top: 'top:8px', bottom: 'bottom:8px' })) {
    it(`a notice that a timer shows at the ${name} is brought into sight, and takes no room`, async () => {
      track(() => scrollTo(0, 0));
      const rpc = await widget(4000, '');
      await inGuest(
        rpc,
        (place) =>
          document.body.insertAdjacentHTML('beforeend', `<div id="notices" style="position:fixed;${place}"></div>`),
        place,
      );
      await settlesAt(rpc, 4000);
      scrollTo(0, 2000);
      await inGuest(rpc, () => void (window.notices.innerHTML = '<p id="layer" style="background:red">Saved</p>'));
      await expectWhole(rpc, isOnScreen(rpc));
      expect([rpc.heights, scrollY]).to.eql([[4000], 2000]);
    });
  }

  it('a bar that slides in is brought into sight, until it slides out', async () => {
    track(() => scrollTo(0, 0));
    const rpc = sized(
      '#layer { position: fixed; bottom: 0; transition: transform 0.05s; background: red } .away { transform: translateY(100%) }',
      `${filler(4000)}<div id="layer" class="away">Your session ends soon</div>`,
    );
    await settlesAt(rpc, 4000);
    for (let round = 0; round < 2; round++) {
      await inGuest(rpc, () => void layer.classList.remove('away'));
      await expectWhole(rpc, isOnScreen(rpc));
      await inGuest(rpc, () => void layer.classList.add('away'));
      await until(async () => (await boxOf(rpc)).top >= 3999);
    }
  });

  it('a menu stays whose listener for resize was added before the guest connected', async () => {
    const early = `<script>addEventListener('DOMContentLoaded', () => addEventListener('resize', () => (portal.hidden = true)))</script>`;
    const rpc = await widget(170, list('position:fixed;top:170px') + early);
    await open(rpc);
    await settlesAt(rpc, 444);
  });

  it('a list that is always there does not keep resize from the page', async () => {
    const body = `<div style="height:100px;position:relative"><div style="position:absolute">${list('', 50)}</div></div>`;
    const rpc = sized('', body);
    await settlesAt(rpc, 100);
    await inGuest(rpc, () => {
      addEventListener('resize', () => (window.heard = innerHeight));
      document.body.style.height = '300px';
    });
    await until(() => inGuest(rpc, () => window.heard === 300));
  });

  it('focus in a dialog that is opening scrolls a sideways strip', async () => {
    const strip = `<div id="strip" style="width:100px;overflow:auto"><div style="width:900px"><input id="day" style="margin-left:800px;width:50px"></div></div>`;
    const rpc = await widget(170, `<div role="dialog" class="centred">${strip}</div>`, {
      onOpen: () => window.day.focus(),
    });
    await open(rpc);
    expect(await inGuest(rpc, () => window.strip.scrollLeft)).to.be.within(750, 800);
  });

  it('{ layers: false } sizes by content alone, and replaces nothing', async () => {
    const remote = guestPage(
      { autoResize: { layers: false } },
      { body: `<dialog id="layer">${filler(900)}</dialog>${filler(100)}` },
    );
    const rpc = sized('', '', { remote });
    await settlesAt(rpc, 116);
    const members = await inGuest(rpc, () => {
      layer.showModal();
      return [layer.focus, layer.showModal, layer.scrollIntoView].map((member) =>
        `${member}`.includes('[native code]'),
      );
    });
    await settlesAt(rpc, 116);
    expect(members).to.eql([true, true, true]);
  });

  const NO_LAYERS = {
    'an ignored dialog': `<div role="dialog" data-xdm-ignore class="centred">${filler(900)}</div>`,
    'a transparent one': `<div role="dialog" class="centred" style="opacity:0">${filler(900)}</div>`,
    'a drawer that is pushed aside': `<div role="dialog" style="position:fixed;top:0;left:100%">${filler(900)}</div>`,
    'a sheet that waits below': `<div role="dialog" style="position:fixed;bottom:0;translate:0 100%">${filler(300)}</div>`,
    'the menu of a side bar': `<nav style="position:fixed;height:100%;top:0"><div role="menu">${filler(900)}</div></nav>`,
    'a fixed box that comes with a screen of content': `<div class="centred">${filler(900)}</div>`,
  };
  for (const [name, markup] of Object.entries(NO_LAYERS)) {
    it(`${name} keeps no room`, async () => {
      const rpc = await widget(170, markup + filler(10));
      await open(rpc);
      await settlesAt(rpc, 180);
    });
  }
});
