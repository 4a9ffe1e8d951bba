import { expect } from 'chai';
import { Rpc } from 'xdm-sdk';
import { track, until } from '../support/common.js';
import { BOX, settlesAt, sized } from '../support/sized.js';
import { element, frames, gated, inGuest, page } from '../support/karma.js';

const setStyle = (rpc, id, style) =>
  inGuest(rpc, (id, style) => void Object.assign(document.getElementById(id).style, style), id, style);
const noiseOf = (rpc) => inGuest(rpc, () => window.noise);

// The CSS, what the layout adds to the 300px box, and the body if it is more than the box.
const LAYOUTS = {
  'a plain block': ['', 0],
  'body margins': ['body { margin: 8px 0 12px }', 20],
  'collapsed margins': ['#box { margin: 20px 0 30px }', 50, `<main>${BOX}</main>`],
  'padding, borders and margins on the root': ['html { padding: 5px; border: 2px solid; margin: 3px }', 20],
  floats: ['#box { float: left; width: 50px }', 0],
  'a fraction of a pixel': ['#box { padding-top: 0.25px }', 1],
  'html, body { height: 100% }': ['html, body { height: 100% }', 0],
  'body { min-height: 100vh }': ['body { min-height: 100vh; margin: 8px }', 16],
  'a chain of height: 100%': [
    'html, body, main, section { height: 100% }',
    0,
    `<main><section>${BOX}</section></main>`,
  ],
  'an app root of min-height: 100vh with a sticky footer': [
    'main { min-height: 100vh; display: flex; flex-direction: column } footer { margin-top: auto; height: 40px }',
    40,
    `<div><main>${BOX}<footer></footer></main></div>`,
  ],
  'content centred in a 100dvh grid': [
    'main { min-height: 100dvh; display: grid; place-items: center }',
    0,
    `<main>${BOX}</main>`,
  ],
  'an app shell that scrolls inside': ['main { height: 100vh; overflow: auto }', 0, `<main>${BOX}</main>`],
  'an app root pinned to the viewport': [
    'main { position: absolute; inset: 0; overflow: auto }',
    0,
    `<main>${BOX}</main>`,
  ],
  'calc(100vh - 60px) under a header': [
    'main { min-height: calc(100vh - 60px) }',
    60,
    `<header style="height:60px"></header><main>${BOX}</main>`,
  ],
  'html { min-height: 100% }': ['html { min-height: 100% }', 0],
  'a wrapper of max-height: 80vh': ['main { max-height: 80vh; overflow: auto }', 0, `<main>${BOX}</main>`],
  'a chat list of max-height: calc(100vh - 60px)': [
    'main { max-height: calc(100vh - 60px); overflow: auto }',
    60,
    `<main>${BOX}</main><footer style="height:60px"></footer>`,
  ],
  'a list of a fixed max-height': [
    '',
    90,
    `${BOX}<div style="max-height:90px;overflow:auto"><p style="height:900px"></p></div>`,
  ],
  'overflow hidden on the body': ['html, body { height: 100% } body { overflow: hidden }', 0],
  'a box that scrolls by itself': [
    '',
    20,
    `${BOX}<div style="height:20px;overflow:auto"><p style="height:900px"></p></div>`,
  ],
  'a fixed overlay': ['', 0, `${BOX}<div style="position:fixed;inset:0"><p style="height:900px"></p></div>`],
  'a badge anchored to the bottom': ['', 0, `${BOX}<b style="position:absolute;bottom:0;height:10px"></b>`],
  'a hidden tooltip': ['', 0, `${BOX}<b style="position:absolute;top:0;height:900px;visibility:hidden"></b>`],
  'an ignored element': ['', 0, `${BOX}<b data-xdm-ignore style="position:absolute;top:0;height:900px;width:9px"></b>`],
  'closed details': [
    'summary { height: 20px; overflow: hidden }',
    20,
    `${BOX}<details><summary></summary><p style="height:900px"></p></details>`,
  ],
};

describe('auto-size', () => {
  async function expectToFollow(rpc, extra) {
    await settlesAt(rpc, 300 + extra);
    for (const height of [500, 40]) {
      await setStyle(rpc, 'box', { height: `${height}px` });
      await settlesAt(rpc, height + extra);
    }
    expect(await noiseOf(rpc)).to.eql([]);
  }

  for (const [name, [css, extra, body]] of Object.entries(LAYOUTS)) {
    it(`grows and shrinks with ${name}`, () => expectToFollow(sized(css, body), extra));
  }

  it('grows and shrinks in quirks mode', () => expectToFollow(sized('body { margin: 8px }', BOX, { doctype: '' }), 16));

  it('shrinks from the start under a root of 100vh, and keeps a fixed height that only looks like one', async () => {
    await settlesAt(sized('main { min-height: 100vh }', '<main><p style="margin:0;height:50px"></p></main>'), 50);
    const fixed = sized('', '<div style="height:150px;overflow:auto"><p style="height:900px"></p></div>');
    await settlesAt(fixed, 150);
    expect(fixed.heights.filter((height) => height < 149 || height > 150)).to.eql([]);
  });

  it('frees a list held back by the viewport, on a page that changes in every frame', async () => {
    const ticker = '<script>(function tick() { box.title = Math.random(); requestAnimationFrame(tick) })()</script>';
    const body = `<main>${BOX}</main><footer style="height:60px"></footer>${ticker}`;
    await settlesAt(sized('main { max-height: calc(100vh - 60px); overflow: auto }', body), 360);
  });

  it('settles under a 100vh block below a header, with all in view, and warns once', async () => {
    const rpc = sized(
      '',
      `<header style="height:60px"></header><main style="height:100vh">${BOX}</main><footer id="end" style="height:40px"></footer>`,
    );
    await settlesAt(rpc, 400);
    await setStyle(rpc, 'box', { height: '100px' });
    await settlesAt(rpc, 200);
    await until(
      async () => (await inGuest(rpc, () => document.getElementById('end').getBoundingClientRect().bottom)) === 200,
    );
    expect((await noiseOf(rpc)).map((line) => line.includes('100vh'))).to.eql([true]);
  });

  const LOOPS = {
    'two blocks of 60vh': '<div style="height:60vh"></div><div style="height:60vh"></div>',
    'padding of 100vh': '<div style="padding-top:100vh;height:20px"></div>',
    'a script that follows the viewport': `${BOX}<script>onresize = () => { box.style.paddingTop = innerHeight + "px" }</script>`,
  };
  for (const [name, body] of Object.entries(LOOPS)) {
    it(`does not run away with ${name}`, async () => {
      const rpc = sized('', body);
      await until(
        async () => (await noiseOf(rpc)).length,
        () => rpc.heights,
      );
      await until(
        async () => (await inGuest(rpc, () => getComputedStyle(document.documentElement).overflowY)) === 'auto',
      );
      await settlesAt(rpc, rpc.iframe.offsetHeight);
      expect(rpc.iframe.offsetHeight).to.be.below(2500);
      expect(await noiseOf(rpc)).to.have.length(1);
    });
  }

  it('honours lengths in pixels on the body, and on a box that also follows the viewport', async () => {
    await settlesAt(sized('body { height: 321px }', ''), 321);
    await settlesAt(sized('body { min-height: 400px }'), 400);
    await settlesAt(sized('main { height: 100vh; min-height: 120px }', '<main></main>'), 120);
  });

  it('holds still at the taller height when a media query makes two alternate, and warns once', async () => {
    const rpc = sized('@media (max-height: 350px) { #box { height: 400px !important } }');
    await until(
      async () => (await noiseOf(rpc)).length,
      () => rpc.heights,
    );
    await settlesAt(rpc, 400);
    const count = rpc.heights.length;
    await setStyle(rpc, 'box', { color: 'red' });
    await settlesAt(rpc, 400);
    expect(rpc.heights).to.have.length(count);
    await setStyle(rpc, 'box', { height: '500px' });
    await settlesAt(rpc, 500);
    expect(await noiseOf(rpc)).to.have.length(1);
  });

  it('makes room for a modal dialog by the documented rule', async () => {
    const rpc = sized('body:has(dialog[open]) { min-height: 420px }', `${BOX}<dialog id="modal"></dialog>`);
    await settlesAt(rpc, 300);
    await inGuest(rpc, () => window.modal.showModal());
    await settlesAt(rpc, 420);
    await inGuest(rpc, () => window.modal.close());
    await settlesAt(rpc, 300);
  });

  it('counts zoom on the root once', async () => {
    await settlesAt(sized('html { zoom: 1.5 }'), 450);
    await settlesAt(sized('html { zoom: 0.5 } html, body { height: 100% }'), 150);
  });

  it('follows an accordion that animates max-height', async () => {
    const rpc = sized(
      '#panel { max-height: 100px; overflow: hidden; transition: max-height 300ms linear }',
      `<div id="panel">${BOX}</div>`,
    );
    for (const height of [100, 250, 0]) {
      await setStyle(rpc, 'panel', { maxHeight: `${height}px` });
      await settlesAt(rpc, height);
    }
    expect([Math.max(...rpc.heights), await noiseOf(rpc)]).to.eql([250, []]);
  });

  it('grows and shrinks with a popover', async () => {
    const rpc = sized(
      '#tip { position: absolute; inset: 40px auto auto; height: 400px; margin: 0; padding: 0; border: 0 }',
      `${BOX}<div id="tip" popover></div>`,
    );
    for (const height of [300, 440, 300]) {
      await inGuest(rpc, (open) => window.tip.togglePopover(open), height > 300);
      await settlesAt(rpc, height);
    }
    expect(rpc.heights).to.eql([300, 440, 300]);
  });

  it('follows a transition and ends exact, with no step repeated', async () => {
    const rpc = sized('#box { transition: height 400ms linear }');
    await settlesAt(rpc, 300);
    await setStyle(rpc, 'box', { height: '700px' });
    await settlesAt(rpc, 700);
    expect(rpc.heights).to.eql([...new Set(rpc.heights)].sort((a, b) => a - b));
    expect(await noiseOf(rpc)).to.eql([]);
  });

  it('reports many changes of one frame once', async () => {
    const rpc = sized('');
    await settlesAt(rpc, 300);
    await inGuest(rpc, async () => {
      for (let height = 301; height <= 400; height++)
        await (document.getElementById('box').style.height = `${height}px`);
    });
    await settlesAt(rpc, 400);
    expect(rpc.heights).to.eql([300, 400]);
  });

  it('follows the host narrowing, a late image, and a late font', async () => {
    const tiles = sized('b { float: left; width: 200px; height: 50px }', '<b></b><b></b>');
    await settlesAt(tiles, 50);
    tiles.container.style.width = '300px';
    await settlesAt(tiles, 100);

    const image = gated(
      `/page?${new URLSearchParams({ html: '<svg xmlns="http://www.w3.org/2000/svg" width="10" height="222"/>', headers: '{"content-type":"image/svg+xml"}' })}`,
    );
    const pictured = sized(
      'html, body { height: 100% } img { display: block }',
      `<div style="height:10px"></div><img alt="" src="${image.url}">`,
    );
    await until(() => pictured.heights.length);
    await image.open();
    await settlesAt(pictured, 232);

    const font = gated('/tall-font');
    const lettered = sized(
      `@font-face { font-family: Tall; src: url(${font.url}); font-display: swap } div { font: 50px Tall, serif }`,
      '<div>A</div>',
    );
    await until(() => lettered.heights.length);
    await font.open();
    await settlesAt(lettered, 200);
  });

  it('grows and shrinks with a menu, opened by script or by CSS alone', async () => {
    const body = `${BOX}<div style="position:relative"><input id="toggle" type="checkbox" hidden><ul id="menu"></ul></div>`;
    const rpc = sized(
      '#menu { display: none; position: absolute; top: 0; margin: 0; height: 120px } :checked + #menu { display: block }',
      body,
    );
    await settlesAt(rpc, 300);
    await inGuest(rpc, () => document.getElementById('toggle').click());
    await settlesAt(rpc, 420);
    await setStyle(rpc, 'menu', { height: '60px' });
    await settlesAt(rpc, 360);
    await inGuest(rpc, () => document.getElementById('toggle').click());
    await settlesAt(rpc, 300);
  });

  it('sees a menu above a hidden tooltip that hangs lower, and the tooltip once it shows', async () => {
    const rpc = sized(
      'b { position: absolute; top: 0; width: 9px }',
      `${BOX}<b id="menu"></b><b id="tip" style="height:900px;opacity:0"></b>`,
    );
    await settlesAt(rpc, 300);
    await setStyle(rpc, 'menu', { height: '400px' });
    await settlesAt(rpc, 400);
    await setStyle(rpc, 'tip', { opacity: 1 });
    await settlesAt(rpc, 900);
  });

  it('follows content in a shadow root', async () => {
    const rpc = sized(
      'html, body { height: 100% }',
      `<div id="app"></div><script>app.attachShadow({ mode: 'open' }).innerHTML = '${BOX}'</script>`,
    );
    await settlesAt(rpc, 300);
    await inGuest(rpc, () => void (window.app.shadowRoot.firstChild.style.height = '80px'));
    await settlesAt(rpc, 80);
  });

  it('comes back from no content at all', async () => {
    const rpc = sized('', '<div id="box"></div>');
    await settlesAt(rpc, 0);
    await setStyle(rpc, 'box', { height: '90px' });
    await settlesAt(rpc, 90);
  });

  for (const [place, style] of [
    ['in view', ''],
    ['far below the fold', 'margin-top:9000px'],
  ]) {
    it(`is right once a hidden tab is shown, ${place}`, async () => {
      const rpc = sized('', BOX, { container: element('div', { style: `display:none;${style}` }) });
      await rpc.ready;
      await frames(10);
      expect(rpc.heights).not.to.include(0);
      rpc.container.style.display = 'block';
      await settlesAt(rpc, 300);
      await setStyle(rpc, 'box', { height: '60px' });
      await settlesAt(rpc, 60);
    });
  }

  it('scrolls only while capped by maxHeight, and fills minHeight', async () => {
    const rpc = sized('', BOX, { resize: { minHeight: 100, maxHeight: 400 } });
    const scrolls = async () =>
      (await inGuest(rpc, () => getComputedStyle(document.documentElement).overflowY)) !== 'hidden';
    await settlesAt(rpc, 300);
    await until(async () => !(await scrolls()));
    await setStyle(rpc, 'box', { height: '900px' });
    await until(scrolls);
    await inGuest(rpc, () => scrollTo(0, 200));
    await setStyle(rpc, 'box', { height: '950px' });
    await settlesAt(rpc, 400);
    expect(await inGuest(rpc, () => scrollY)).to.equal(200);
    await setStyle(rpc, 'box', { height: '10px' });
    await settlesAt(rpc, 100);
    await until(async () => !(await scrolls()));
  });

  it('keeps the scroll position of a list inside a capped app shell', async () => {
    const css = 'main { height: 100vh; display: grid; grid-template-rows: 300px auto } #list { overflow: auto }';
    const rpc = sized(css, `<main>${BOX}<div id="list"><p style="height:900px"></p></div></main>`, {
      resize: { maxHeight: 400 },
      props: { height: 350 },
    });
    await settlesAt(rpc, 400);
    await inGuest(rpc, () => void (window.list.scrollTop = 200));
    await setStyle(rpc, 'box', { color: 'red' });
    await settlesAt(rpc, 400);
    expect(await inGuest(rpc, () => window.list.scrollTop)).to.equal(200);
  });

  it('does not flicker where a scrollbar would change the height', async () => {
    const scrollbar = '::-webkit-scrollbar { width: 20px }';
    await settlesAt(sized(`${scrollbar} b { float: left; width: 200px; height: 200px }`, '<b></b><b></b>'), 200);
    const square = sized(`${scrollbar} div { aspect-ratio: 1 }`, '<div></div>', { resize: { maxHeight: 395 } });
    await until(
      async () => (await inGuest(square, () => getComputedStyle(document.documentElement).overflowY)) === 'auto',
    );
    await settlesAt(square, 395);
    expect([...new Set(square.heights)]).to.eql([395]);
  });

  it('adds no nodes, and does nothing while the page is still', async () => {
    const rpc = sized('@keyframes spin { to { opacity: 0 } } #box { animation: spin 1s infinite }');
    await settlesAt(rpc, 300);
    const countReads = async () => {
      let reads = 0;
      const original = Element.prototype.getBoundingClientRect;
      Element.prototype.getBoundingClientRect = function () {
        reads++;
        return original.call(this);
      };
      for (let frame = 0; frame < 30; frame++) await new Promise(requestAnimationFrame);
      Element.prototype.getBoundingClientRect = original;
      return reads;
    };
    await until(async () => (await inGuest(rpc, countReads)) === 0);
    expect(await inGuest(rpc, () => [...document.querySelectorAll('body *')].map((node) => node.localName))).to.eql([
      'div',
      'script',
    ]);
  });

  it('lets the page scroll again when its host is gone, or refuses', async () => {
    const overflow = () => getComputedStyle(document.documentElement).overflowY;
    function main() {
      new xdm.Rpc({ acl: '*', channel: 'size', autoResize: true });
      new xdm.Rpc({ acl: '*', channel: 'spy' }, { methods: { run: window.run } });
    }
    const iframe = element('iframe', { src: page(main, { body: BOX }) });
    const [sizer, watcher] = ['size', 'spy'].map((channel) => track(new Rpc({ iframe, channel })));
    await until(async () => (await inGuest(watcher, overflow)) === 'hidden');
    sizer.destroy();
    await until(async () => (await inGuest(watcher, overflow)) === 'visible');
    expect(iframe.scrolling).to.equal('');

    const refused = sized('', BOX, { resize: false });
    await until(async () => (await inGuest(refused, overflow)) === 'auto');
    expect(await noiseOf(refused)).to.eql([]);
  });
});
