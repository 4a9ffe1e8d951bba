import { expect } from 'chai';
import { expectFailure, track, until } from '../support/common.js';
import { BOX, settlesAt, sized } from '../support/sized.js';
import { connected, element, guestPage, inGuest } from '../support/karma.js';

describe('scroll locks', () => {
  const lock = (rpc, name, style) =>
    inGuest(rpc, (name, style) => void Object.assign(document.querySelector(name).style, style), name, style);
  const overflowOfViewport = () =>
    [document.documentElement, document.body]
      .map((root) => getComputedStyle(root).overflowY)
      .find((value) => value !== 'visible');

  for (const name of ['body', 'html']) {
    it(`one on ${name} stops a capped guest from scrolling, until it is lifted`, async () => {
      const rpc = sized('', BOX, { resize: { maxHeight: 200 } });
      const overflowIs = (value) => until(async () => (await inGuest(rpc, overflowOfViewport)) === value);
      await overflowIs('auto');
      await inGuest(rpc, () => scrollTo(0, 50));
      await lock(rpc, name, { overflow: 'hidden' });
      await overflowIs('hidden');
      await lock(rpc, name, { overflow: '' });
      await overflowIs('auto');
      expect(await inGuest(rpc, () => [scrollY, document.documentElement.style.cssText])).to.eql([50, '']);
    });
  }

  it('one leaves collapsed margins as they are', async () => {
    const rpc = sized('body { margin: 8px } #box { margin: 16px }');
    await settlesAt(rpc, 332);
    await lock(rpc, 'body', { overflow: 'hidden' });
    await settlesAt(rpc, 332);
    expect([await inGuest(rpc, () => window.box.getBoundingClientRect().top), rpc.heights]).to.eql([16, [332]]);
  });

  it('one that fixes the body keeps the height', async () => {
    const rpc = sized('');
    await settlesAt(rpc, 300);
    await lock(rpc, 'body', { position: 'fixed', top: '-20px', width: '100%' });
    await lock(rpc, '#box', { height: '310px' });
    await settlesAt(rpc, 310);
    expect(rpc.heights).not.to.include(0);
  });
});

describe('links and scrolling', () => {
  const SPACE = '<div style="height:2400px"></div>';
  let container;

  beforeEach(() => {
    element('div', { style: 'height:3000px' });
    container = element('div', { style: 'width:400px' });
    track(() => scrollTo(0, 0));
  });

  const scrollsTo = (rpc, top) =>
    until(
      () => Math.abs(rpc.iframe.getBoundingClientRect().top + top) < 2,
      () => rpc.iframe.getBoundingClientRect().top,
    );

  const head = '<style>body { margin: 0 } a { position: absolute; top: 0 }</style>';
  const body = `<a id="link" href="#café">End</a>${SPACE}<div id="café" style="height:100px"></div>`;
  const GUESTS = {
    'sizes itself': () => ({ remote: guestPage({ autoResize: true }, { head, body }) }),
    'has a fixed height': () => ({ remote: guestPage({}, { head, body }), props: { height: 2500 } }),
    'is sandboxed': () => ({
      remote: guestPage({}, { head, body }),
      props: { height: 2500, sandbox: 'allow-scripts' },
    }),
  };
  for (const [name, config] of Object.entries(GUESTS)) {
    it(`a link to a fragment brings it into view, twice, in a guest that ${name}`, async () => {
      const rpc = await connected({ container, ...config() });
      await until(async () => (await inGuest(rpc, () => innerHeight)) === 2500);
      for (let round = 0; round < 2; round++) {
        scrollTo(0, 0);
        await inGuest(rpc, () => window.link.click());
        await scrollsTo(rpc, 2400);
      }
    });
  }

  it('a link that the page handles itself scrolls nothing', async () => {
    const rpc = await connected({ container, ...GUESTS['has a fixed height']() });
    await inGuest(rpc, () => {
      addEventListener('click', (event) => event.preventDefault());
      window.link.click();
      return new Promise((resolve) => setTimeout(resolve));
    });
    expect(scrollY).to.equal(0);
  });

  const SCROLLS = {
    scrollHost: () => window.host.remote.scrollHost({ top: 2400 }),
    scrollIntoView: () => window.end.scrollIntoView(),
  };
  for (const [name, scroll] of Object.entries(SCROLLS)) {
    it(`${name} ends at content that was only just added`, async () => {
      const rpc = sized('', BOX, { container, allowScroll: true });
      await settlesAt(rpc, 300);
      const add = `() => { box.outerHTML = '${SPACE}<div id="end" style="height:100px"></div>'; (${scroll})() }`;
      await inGuest(rpc, add);
      await scrollsTo(rpc, 2400);
    });
  }

  it('a form that shrinks stays in sight, where the guest may scroll', async () => {
    const rpc = sized('#box { height: 2500px !important } #box.sent { height: 300px !important }', BOX, {
      container,
      allowScroll: true,
    });
    await settlesAt(rpc, 2500);
    scrollTo(0, 1700);
    await inGuest(rpc, () => window.box.classList.add('sent'));
    await settlesAt(rpc, 300);
    await scrollsTo(rpc, 0);
  });

  it('scrollHost refuses a behaviour that there is not', async () => {
    const rpc = await connected({ allowScroll: true });
    await expectFailure(
      inGuest(rpc, () => window.host.remote.scrollHost({ top: 1, behavior: 'fast' })),
      -32602,
      '"behavior"',
    );
  });
});
