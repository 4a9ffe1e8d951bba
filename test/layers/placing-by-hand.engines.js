// Programs that size their frame or place their dialog themselves. The library must not get in their way.
import { expect } from 'chai';
import { inEachEngine } from '../support/visitor.js';

const space = (height) => `<div style="height:${height}px"></div>`;

inEachEngine('placing by hand', (visitor) => {
  /** The guest has `body`. `guest`, `config` and `api` are source text. */
  async function start({ body = '', guest = '{}', css = '', config = '', api = '{}' }) {
    const remote = visitor.serveGuest(body, guest, 'dist/xdm.min.js');
    await visitor.open(`<style>body { margin: 0 } ${css}</style><div id="box" class="entry"></div><script src="/dist/xdm.min.js"></script>
      <script>rpc = new xdm.Rpc({ remote: '${remote}', container: box, ${config} }, ${api}); frame = rpc.iframe</script>`);
    await visitor.shop.run('rpc.ready');
  }

  const CLASSIC = '{ remote: {}, local: {} }';
  const heightIs = (height) => visitor.shop.reaches('frame.offsetHeight', height);

  it('a classic host lets a tall guest scroll', async () => {
    await start({ body: space(2000), config: 'props: { height: 300 }', api: CLASSIC });
    await visitor.wheelUntilScrolled(visitor.guest, 100, 100);
  });

  for (const css of ['iframe { height: auto; width: auto }', '.entry iframe { height: 50px; width: 50px }']) {
    it(`a classic host keeps its size under ${css}`, async () => {
      await start({ css, config: `props: { height: 400, id: 'acme', className: 'acme' }`, api: CLASSIC });
      expect(await visitor.shop.run('[frame.offsetHeight, frame.offsetWidth === box.offsetWidth]')).to.eql([400, true]);
    });
  }

  it('a classic host sizes its frame again by attribute, class or style', async () => {
    await start({ css: '.open { height: 90px }', config: 'props: { height: 400 }', api: CLASSIC });
    for (const [change, height] of [
      ['frame.height = 500', 500],
      [`frame.setAttribute('height', 450)`, 450],
      [`frame.classList.add('open')`, 90],
      [`frame.classList.remove('open')`, 450],
      [`frame.style.height = '70px', frame.height = 600`, 70],
    ]) {
      await visitor.shop.run(change);
      expect(await visitor.shop.run('frame.offsetHeight'), change).to.equal(height);
    }
  });

  const DIALOG = `<style>dialog { margin: 0 auto; top: var(--top, 0) }</style><dialog id="layer">Saved</dialog>`;
  const PLACINGS = {
    top: `layer.style.top = top + 100 + 'px'`,
    'a custom property': `document.body.style.setProperty('--top', top + 100 + 'px')`,
    'a transform': `layer.style.transform = 'translateY(' + (top + 100) + 'px)'`,
  };
  for (const [name, place] of Object.entries(PLACINGS)) {
    it(`a dialog stays where the guest puts it by ${name}`, async () => {
      await start({ body: space(3000) + DIALOG, guest: '{ autoResize: true }', config: 'allowViewport: true' });
      await heightIs(3000);
      await visitor.shop.run('scrollTo(0, 900)');
      await visitor.guest.run('layer.showModal()');
      await visitor.shop.run('scrollTo(0, 900)');
      await visitor.guest.frames();
      await visitor.guest.run(`host.remote.watchViewport(({ top }) => void (${place})).then(() => {})`);
      for (const top of [900, 400]) {
        await visitor.shop.run(`scrollTo(0, ${top})`);
        await visitor.guest.frames();
        await visitor.guest.reaches('Math.round(layer.getBoundingClientRect().top)', top + 100);
      }
    });
  }

  // The host's word of a scroll can reach the guest before the browser's own does.
  it('a dialog stays where the guest puts it ahead of a scroll', async () => {
    const api = '{ methods: { scroll: (top) => scrollTo(0, top) } }';
    await start({ body: space(3000) + DIALOG, guest: '{ autoResize: true }', api });
    await heightIs(3000);
    await visitor.guest.run(`document.body.style.setProperty('--top', '1000px'), layer.showModal()`);
    await visitor.shop.run('scrollTo(0, 900)');
    await visitor.guest.frames();
    await visitor.guest.run(`(async () => {
      document.body.style.setProperty('--top', '700px');
      for (let n = 5; n--; ) await new Promise(requestAnimationFrame);
      await host.remote.scroll(600);
    })()`);
    await visitor.guest.reaches('Math.round(layer.getBoundingClientRect().top)', 700);
  });
});
