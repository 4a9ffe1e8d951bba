import { expect } from 'chai';
import { gzipSync } from 'node:zlib';
import { until } from '../support/common.js';
import { drawFrames, expectToType, partOf, shownGuest } from '../support/overlays.js';
import { eventsOf, expectMounted, forEachNewFrame, RECORDER, useSites } from '../support/pages.js';
import { buildProject, definitionWith, staticGuest } from '../support/plugin-project.js';

const BODY = `<div id="content" style="height:200px"><input id="field"><button id="more" onclick="menu.hidden = false">More</button>
  <div id="menu" role="menu" hidden style="position:absolute;top:30px;height:400px;width:90px">A menu</div></div>`;
const WIDGETS = `plain: { remote: 'widget.html', onLoad: () => (window.loads = (window.loads ?? 0) + 1) }, footer: { remote: 'widget.html', lazy: 'visible' },
  boxed: { remote: 'widget.html', props: { sandbox: 'allow-scripts allow-same-origin' } },
  moved: { remote: 'moved' }, missing: { remote: 'missing', connectTimeout: 300 },
  chat: { remote: 'widget.html', display: launcher() }`;
const box = (name) => `<div id="box" data-acme-widget="${name}"><a id="link" href="/">Reviews</a></div>`;

describe('what the plugin builds', () => {
  const sites = useSites();
  let files, printed, loads;
  const pathOf = (start) => `/${Object.keys(files).find((name) => name.includes(start))}`;
  const open = (body, options) => sites.open(`${RECORDER}${files['snippet.txt']}<body>${body}`, options);
  // On loopback the page's script could run before its frame has a width, and the page then tells no early height.
  const holdScript = () => sites.hold(pathOf('assets/widget'));
  const block = (start) => sites.server.routes.set(pathOf(start), (response) => response.writeHead(503).end());

  before(async () => {
    ({ files, printed } = await buildProject({ ...staticGuest(BODY), ...definitionWith(WIDGETS) }, `${sites.vendor}/`));
  });
  beforeEach(() => {
    for (const [name, text] of Object.entries(files)) sites.serve(`/${name}`, text);
    loads = sites.count('/widget.html', files['widget.html']);
  });

  describe('an early frame', () => {
    it("shows at its height before the engine and the page's script have come, and is loaded once", async () => {
      const releases = [sites.hold(pathOf('engine')), holdScript()];
      const page = await open(box('plain'));
      await expectMounted(page);
      await page.frameLocator('iframe').locator('#field').fill('A draft');
      releases.forEach((release) => release());
      expect(await eventsOf(page, 1)).to.eql(['ready']);
      await expectMounted(page);
      expect(await page.frameLocator('iframe').locator('#field').inputValue()).to.equal('A draft');
      expect([loads.count, await page.isVisible('#link'), page.noise]).to.eql([1, false, []]);
    });

    for (const hasScriptRun of [false, true]) {
      it(`that gets its width late ${hasScriptRun ? 'tells no height once a script has run' : 'still shows early'}`, async () => {
        sites.hold(pathOf('engine'));
        const release = holdScript();
        // The image keeps the page loading.
        sites.serve('/widget.html', files['widget.html'].replace(BODY, `${BODY}<img hidden src="/gate/never/a.png">`));
        const page = await open(`<main id="tab" hidden>${box('plain')}</main>`);
        const frame = await until(() => page.frames().find((one) => one.url().endsWith('widget.html')));
        await frame.locator('img').waitFor({ state: 'attached' });
        if (hasScriptRun) {
          release();
          await until(() => frame.evaluate('!!window.host'));
        }
        await page.evaluate('tab.hidden = false');
        if (!hasScriptRun) return expectMounted(page);
        await until(() => frame.evaluate('innerWidth'));
        await drawFrames(page);
        expect(await page.isVisible('#link')).to.equal(true);
      });
    }

    it("calls the vendor's onLoad for a page that showed and loaded before the engine", async () => {
      const [release, releaseScript] = [sites.hold(pathOf('engine')), holdScript()];
      const page = await open(
        `${forEachNewFrame('(frame) => (frame.onload = () => (window.hasLoaded = true))')}${box('plain')}`,
      );
      await expectMounted(page);
      releaseScript();
      await page.waitForFunction('window.hasLoaded');
      release();
      await eventsOf(page, 1);
      expect(await page.evaluate('window.loads')).to.equal(1);
    });

    it('stays, with a message, if the engine does not come', async () => {
      let refuse;
      holdScript();
      sites.server.routes.set(pathOf('engine'), (response) => (refuse = () => response.writeHead(503).end()));
      const page = await open(box('plain'));
      await expectMounted(page);
      (await until(() => refuse))();
      await page.getByText('This could not be loaded.').waitFor();
      expect(await page.isVisible('iframe')).to.equal(true);
    });

    it('does not show for the padding of an app that has yet to render', async () => {
      sites.hold(pathOf('engine'));
      sites.serve('/widget.html', files['widget.html'].replace(BODY, '<div style="padding:16px"></div>'));
      const page = await open(`<script>heard = []; onmessage = ({ data }) => heard.push(data)</script>${box('plain')}`);
      await page.waitForFunction(`heard.join().includes('hello')`);
      expect([await page.isVisible('#link'), files['widget.html'].includes('nonce')]).to.eql([true, false]);
    });

    it('has its sandbox when it enters the page', async () => {
      sites.hold(pathOf('engine'));
      holdScript();
      const page = await open(forEachNewFrame('(frame) => (sandbox = frame.sandbox.value)') + box('boxed'));
      await expectMounted(page);
      expect(await page.evaluate('sandbox')).to.equal('allow-scripts allow-same-origin');
    });

    it('is not made again when a consent tool has taken it, and connects when it is given back', async () => {
      const tool = forEachNewFrame(
        `(frame) => { frames_.push(frame); frame.dataset.src = frame.src; frame.removeAttribute('src') }`,
      );
      const page = await open(`<script>frames_ = []</script>${tool}${box('plain')}`);
      expect((await eventsOf(page, 1))[0]).to.contain('consent tool');
      expect([await page.evaluate('frames_.length'), await page.isVisible('#link')]).to.eql([1, true]);
      await page.evaluate('frames_[0].src = frames_[0].dataset.src');
      await expectMounted(page);
    });

    it('waits for a lazy container to come near', async () => {
      const page = await open(`<div style="height:5000px"></div>${box('footer')}`);
      await page.evaluate(`Acme('ready')`);
      await drawFrames(page);
      expect(loads.count).to.equal(0);
      sites.hold(pathOf('engine'));
      holdScript();
      await page.evaluate('box.scrollIntoView()');
      await expectMounted(page);
    });

    it('takes no height from another origin', async () => {
      const location = `http://other.test:${sites.server.port}/widget.html`;
      sites.server.routes.set('/moved', (response) => response.writeHead(302, { location }).end());
      const releases = [sites.hold(pathOf('engine')), holdScript()];
      const page = await open(
        `<script>onmessage = ({ data }) => (heard ||= data.includes('height')); heard = false</script>${box('moved')}`,
      );
      await page.waitForFunction('heard');
      expect([await page.isVisible('#link'), await page.isVisible('iframe')]).to.eql([true, false]);
      releases.forEach((release) => release());
      expect((await eventsOf(page, 1))[0]).to.contain('ACCESS_DENIED');
    });

    it('leaves the fallback if the guest never comes', async () => {
      const page = await open(box('missing'));
      await until(() => page.evaluate('events.length'));
      expect([await page.isVisible('#link'), await page.isVisible('iframe')]).to.eql([true, false]);
    });

    it("gives way to the fallback if the page's script refuses the site, which has learnt only the static height", async () => {
      const script = pathOf('assets/widget');
      sites.serve(script, `content.style.height = '777px';${files[script.slice(1)].replace(/acl:.\*./, 'acl:[]')}`);
      const release = holdScript();
      const page = await open(`<script>heard = []; onmessage = ({ data }) => heard.push(data)</script>${box('plain')}`);
      await expectMounted(page);
      release();
      expect((await eventsOf(page, 1))[0]).to.contain('ACCESS_DENIED');
      const heights = (await page.evaluate('heard')).map((text) => JSON.parse(text).height).filter(Boolean);
      expect([heights, await page.isVisible('#link')]).to.eql([[200], true]);
    });

    it('works for a guest whose CSP forbids inline scripts', async () => {
      sites.serve('/widget.html', files['widget.html'], { 'content-security-policy': "script-src 'self'" });
      await expectMounted(await open(box('plain')));
    });

    it('gets no height from a page where a script of the vendor runs first', async () => {
      const sources = { ...staticGuest(`${BODY}<script>showVisitor()</script>`), ...definitionWith(WIDGETS) };
      const built = await buildProject(sources, `${sites.vendor}/`);
      expect([files, built.files].map((one) => one['widget.html'].includes('postMessage'))).to.eql([true, false]);
    });
  });

  it('fetches the dialog only for an overlay, and the layers only for a visitor', async () => {
    const counts = ['dialog', 'layers'].map((start) => sites.count(pathOf(start), files[pathOf(start).slice(1)]));
    const page = await open(box('plain'));
    await eventsOf(page, 1);
    await drawFrames(page);
    expect(counts.map(({ count }) => count)).to.eql([0, 0]);
    await page.frameLocator('iframe').locator('#more').click();
    await page.waitForFunction('box.offsetHeight >= 430');
    await partOf(page, 'chat', 'launcher').click();
    await expectToType(page, await shownGuest(page, 'chat'));
    expect(counts[0].count).to.equal(1);
  });

  it('names a dialog that never comes, and keeps the inline widget', async () => {
    block('dialog');
    const page = await open(box('plain'));
    const message = await page.evaluate(`Acme('open', 'chat').catch((error) => error.code + error.message)`);
    expect(message).to.contain('LOAD_FAILED').and.contain('/dialog-');
    await expectMounted(page);
  });

  it('asks anew for a file whose download has stalled', async () => {
    const respond = sites.server.routes.get(pathOf('dialog'));
    let requests = 0;
    sites.server.routes.set(pathOf('dialog'), (response) =>
      requests++
        ? respond(response)
        : response
            .writeHead(200, { 'content-type': 'text/javascript', 'access-control-allow-origin': '*' })
            .write('/*'),
    );
    const page = await open('', { before: (page) => page.clock.install() });
    await partOf(page, 'chat', 'launcher').click();
    await until(() => requests);
    await page.clock.fastForward(15_000);
    await page.getByRole('button', { name: 'Try again' }).click();
    await shownGuest(page, 'chat');
  });

  it('names layers that never come, and goes on sizing the frame', async () => {
    block('layers');
    const page = await open(box('plain'));
    await eventsOf(page, 1);
    await page.frameLocator('iframe').locator('#more').click();
    await until(() => page.noise.join().includes('Cannot load the code for menus and dialogs'));
    await expectMounted(page, '#box', 430);
  });

  it('prints what a visitor will fetch', () => {
    const kB = (...starts) =>
      `${(starts.reduce((sum, start) => sum + gzipSync(files[pathOf(start).slice(1)], { level: 9 }).length, 0) / 1000).toFixed(1)} kB`;
    const cellsOf = (title) =>
      printed
        .split('\n')
        .find((line) => line.includes(title))
        .split(/  +/)
        .slice(1);
    expect(cellsOf('"chat"')).to.eql([kB('sdk.js'), kB('sdk.js', 'engine', 'dialog')]);
    expect(cellsOf('"plain"')).to.eql([kB('sdk.js', 'engine'), kB('sdk.js', 'engine')]);
    expect(cellsOf('widget.html')).to.eql([kB('assets/widget'), kB('assets/widget', 'layers')]);
  });
});
