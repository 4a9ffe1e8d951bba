import { expect } from 'chai';
import { until } from '../support/common.js';
import { releasedScript } from '../support/release.js';
import { eventsOf, expectMounted, leaveBy, nextScan, RECORDER, useSites, WIDGET } from '../support/pages.js';

// Lists each place that the text below the widget is painted at.
const TRACKER = `<p id="below" style="margin:0">Below</p><script>
  tops = [];
  (function note() {
    if (tops.at(-1) !== below.offsetTop) tops.push(below.offsetTop);
    requestAnimationFrame(note);
  })();
</script>`;

const guest = (body, config = '{ autoResize: true }', library = '/dist/xdm.guest.min.js') =>
  `<!doctype html><body style="margin:0">${body}<script src="${library}"></script><script>host = new xdm.Rpc({ acl: '*', ...${config} })</script>`;
const box = (height) => `<div style="height:${height}px"></div>`;

describe('first paint', () => {
  const sites = useSites();
  const open = (content, style = '') =>
    sites.open(
      `${RECORDER}${sites.snippet()}<body style="margin:0"><div id="box" data-acme-widget="reviews" data-product-id="42" style="${style}">${content}</div>${TRACKER}`,
    );
  const frame = (attributes = '', height = 200) =>
    `<iframe id="own" src="${sites.vendor}/widget?lang=en" ${attributes} style="display:block;width:100%;height:${height}px;border:0"></iframe>`;

  async function expectPlaces(page, places) {
    await page.locator('#box iframe').waitFor();
    await page.waitForFunction(`events.length && tops.at(-1) === ${places.at(-1)}`);
    await nextScan(page);
    expect(await page.evaluate('[tops, events]')).to.eql([places, ['ready']]);
  }

  describe('with a frame in the container', () => {
    it('shows it before the script comes, loads it once, and moves nothing', async () => {
      const [release, requests] = [sites.holdSdk(), sites.count('/widget')];
      const page = await open(`${frame()}<a href="/more" style="position:absolute">More</a>`);
      await page.frameLocator('#own').locator('#content').waitFor();
      release();
      await expectPlaces(page, [200]);
      expect(await page.evaluate('Promise.all([widget.iframe === own, widget.remote.data()])')).to.eql([
        true,
        { productId: '42' },
      ]);
      expect([requests.count, await page.isVisible('a')]).to.eql([1, true]);
    });

    it('connects a guest that gave up on a script which an optimiser deferred', async () => {
      sites.serve(
        '/widget',
        guest(box(300), '{ autoResize: true, connectTimeout: 1, onError: () => (gaveUp = true) }'),
      );
      const release = sites.holdSdk();
      const page = await open(frame());
      await until(() => page.frames()[1]?.evaluate('window.gaveUp'));
      release();
      await expectPlaces(page, [200, 300]);
    });

    it('replaces one that lacks the sandbox or a permission, in the room that it had', async () => {
      sites.serve('/sdk.js', sites.sdk(`props: { sandbox: 'allow-scripts allow-same-origin', allow: 'payment' }`));
      const cases = {
        'allow="payment"': false,
        'sandbox="allow-same-origin allow-scripts"': false,
        'sandbox="allow-same-origin allow-scripts allow-top-navigation" allow="payment"': false,
        'sandbox="allow-same-origin  allow-scripts" allow="camera; payment"': true,
      };
      for (const [attributes, isKept] of Object.entries(cases)) {
        const page = await open(frame(attributes));
        await expectPlaces(page, [200]);
        expect(await page.evaluate('[!widget.iframe.hasAttribute("data-xdm-frame"), length]'), attributes).to.eql([
          isKept,
          1,
        ]);
      }
    });

    it('takes a frame of another page for fallback', async () => {
      const page = await open(frame('', 50).replace('/widget', '/page'));
      await eventsOf(page, 1);
      await page.waitForFunction('box.offsetHeight === 200 && !own.offsetHeight');
    });

    it('takes the frame that the parser reaches late', async () => {
      let finish;
      sites.server.routes.set('/slow', (response) => {
        response.writeHead(200, { 'content-type': 'text/html' });
        response.write(`<!doctype html>${RECORDER}${sites.snippet()}<div id="box" data-acme-widget="reviews">`);
        finish = () => response.end(`${frame()}</div>`);
      });
      const page = await sites.open('');
      await page.goto(`${sites.shop}/slow`, { waitUntil: 'commit' });
      await page.locator('iframe').waitFor({ state: 'attached' });
      finish();
      await page.waitForFunction('window.widget?.iframe.id === "own"');
      await expectMounted(page);
    });

    it('reloads for other options, and removes it on unmount', async () => {
      const page = await open(frame());
      await eventsOf(page, 1);
      await page.evaluate('box.dataset.productId = 7');
      await eventsOf(page, 2);
      await expectMounted(page);
      expect(await page.evaluate('Promise.all([widget.remote.data(), tops])')).to.eql([{ productId: '7' }, [200]]);
      const other = await open(frame());
      await other.evaluate(`Acme('unmount', box)`);
      expect(await other.innerHTML('#box')).to.equal('');
    });

    for (const [name, change] of Object.entries({
      reloaded: 'box.dataset.productId = 7',
      lost: `box.innerHTML = ''`,
    })) {
      it(`keeps its room when it is ${name} while the guest tries a lower height`, async () => {
        sites.serve(
          '/widget',
          guest(box(200), '{ onReady: () => host.remote.resizeIframe({ height: 199, tentative: true }) }'),
        );
        const page = await open(frame());
        await page.waitForFunction('(first = own).style.height === "199px"');
        sites.hold('/widget');
        await page.evaluate(change);
        await nextScan(page);
        expect(await page.evaluate('[first.isConnected, box.offsetHeight]')).to.eql([false, 200]);
      });
    }

    it('removes it for an unmount that was queued before the script came', async () => {
      const release = sites.holdSdk();
      const page = await open(frame());
      await page.evaluate(`void (unmounted = Acme('unmount', box))`);
      release();
      await page.evaluate('unmounted');
      expect(await page.innerHTML('#box')).to.equal('');
    });
  });

  describe('with none', () => {
    const GUESTS = {
      'a plain guest': guest(box(400)),
      'a guest that renders a while after connecting': `${guest('')}<script>host.ready.then(() => setTimeout(() => (document.body.innerHTML = '${box(400)}'), 300))</script>`,
      'a guest that is busy as it connects': `${guest(box(400))}<script>addEventListener('message', () => { for (const end = Date.now() + 400; Date.now() < end;); })</script>`,
      'an app shell of 100vh': guest(`<main style="height:100vh;overflow:auto">${box(400)}</main>`),
      'a guest that sizes itself by hand': `${guest('', '{}')}<script>host.remote.resizeIframe(400)</script>`,
      'a released guest': guest(box(400), undefined, `/${releasedScript('guest')}`),
    };
    for (const [name, html] of Object.entries(GUESTS)) {
      it(`moves nothing where the placeholder is right, for ${name}`, async () => {
        sites.serve('/widget', html);
        await expectPlaces(await open(box(400)), [400]);
      });
    }

    it('moves the page once from any other placeholder, whatever the theme says of frames', async () => {
      const theme = '<style>iframe { min-height: 400px !important; margin: 0 !important }</style>';
      await expectPlaces(await open(''), [0, 200]);
      await expectPlaces(await open(`<p style="height:20px;margin:10px 0">Loading</p>${theme}`), [40, 200]);
    });

    it('measures the guest at the width that it will have', async () => {
      sites.serve('/widget', guest('<div style="aspect-ratio:1"></div>'));
      await expectPlaces(await open('<style>iframe { width: 100% !important }</style>', 'width:300px'), [0, 300]);
    });

    it('keeps a height that the definition reserves', async () => {
      sites.serve('/sdk.js', sites.sdk('props: { height: 180 }'));
      const release = sites.hold('/widget');
      const page = await open(box(20));
      await page.waitForFunction('tops.at(-1) === 180');
      release();
      await expectPlaces(page, [20, 180, 200]);
    });

    it('shows a guest that does not size itself, in the room of its placeholder', async () => {
      sites.serve('/widget', guest('Hello', '{}'));
      await expectPlaces(await open(box(20)), [20, 150]);
      await expectPlaces(await open(box(400)), [400]);
    });

    it("waits for the vendor's own resizeIframe", async () => {
      sites.serve(
        '/sdk.js',
        sites.sdk('methods: { resizeIframe: ({ height }) => void (widget.iframe.height = height + 1) }'),
      );
      await expectPlaces(await open(box(20)), [20, 201]);
    });
  });

  describe('when its frame is replaced', () => {
    const OWN_RESIZE = 'methods: { resizeIframe: ({ height }) => void (widget.iframe.height = height) }';
    const CHANGES = {
      reloaded: 'box.dataset.productId = 7',
      lost: `box.innerHTML = ''`,
      'in a copy of its container': 'box.replaceWith(box.cloneNode())',
    };
    // What the container holds, the guest, more of the definition, and the height that the widget takes.
    const WIDGETS = {
      "the site's frame, before the guest gives a height": [() => frame(), guest(''), '', 200],
      "the site's frame, with a guest that gives none": [() => frame(), guest('Hello', '{}'), '', 200],
      'our frame, with a guest that gives none': [() => box(20), guest('Hello', '{}'), '', 150],
      'a frame whose fallback has margins': [() => '<div><h2>Loading</h2></div>', WIDGET, '', 200],
      "a frame that the vendor's own resizeIframe sized": [() => box(20), WIDGET, OWN_RESIZE, 200],
      'a fixed frame': [() => box(20), WIDGET, `props: { style: { position: 'fixed' } }`, 0],
    };

    async function expectRoomKept(page, change, height) {
      await page.waitForFunction(`events.length && tops.at(-1) === ${height}`);
      sites.hold('/widget');
      await page.evaluate(`old = widget.iframe; ${change}`);
      await page.waitForFunction(`!old.isConnected && box.querySelector('iframe')`);
      expect(await page.evaluate('[box.offsetHeight, below.offsetTop]')).to.eql([height, height]);
    }

    for (const [name, [content, html, extra, height]] of Object.entries(WIDGETS)) {
      for (const [how, change] of Object.entries(CHANGES)) {
        // A fixed frame has no room, so there the placeholder decides.
        if (!height && how === 'reloaded') continue;
        it(`keeps the room of ${name}, ${how}`, async () => {
          sites.serve('/widget', html);
          sites.serve('/sdk.js', sites.sdk(extra));
          await expectRoomKept(await open(content()), change, height);
        });
      }
    }

    it('keeps a height that the site gave the frame later', async () => {
      const page = await open('');
      await expectMounted(page);
      await page.evaluate(`widget.iframe.style.height = '320px'`);
      await expectRoomKept(page, CHANGES.reloaded, 320);
    });

    it('keeps no room for a widget that has shrunk to nothing', async () => {
      const page = await open('');
      await expectMounted(page);
      await page.evaluate('widget.remote.grow(0)');
      await expectRoomKept(page, CHANGES.reloaded, 0);
    });

    it('keeps the room that it had before its tab was closed', async () => {
      const page = await open('');
      await expectMounted(page);
      await page.evaluate('box.hidden = true');
      await expectRoomKept(page, CHANGES.reloaded, 0);
      expect(await page.evaluate('box.hidden = false; box.offsetHeight')).to.equal(200);
    });

    it("does not count the container's padding twice", async () => {
      for (const sizing of ['content-box', 'border-box']) {
        sites.serve('/widget', guest('Hello', '{}'));
        await expectRoomKept(await open('', `padding:10px;border:5px solid;box-sizing:${sizing}`), CHANGES.lost, 180);
      }
    });

    it('keeps the room of a guest that has left for a page without the library', async () => {
      sites.serve('/sdk.js', sites.sdk('connectTimeout: 1000'));
      sites.serve('/plain', box(60));
      const page = await open(frame());
      await page.waitForFunction(`window.widget?.state === 'open' && own.style.getPropertyPriority('height')`);
      await page.evaluate(
        `void widget.on('disconnect', () => widget.remote.data().catch(({ code }) => (failure = code)))`,
      );
      await leaveBy(page.frames()[1], 'location.href = "/plain"');
      await page.waitForFunction(`window.failure === 'CONNECT_TIMEOUT'`);
      await expectRoomKept(page, CHANGES.reloaded, 200);
    });
  });

  it('gives the room back after a guest leaves for a page without the library, but not for a reload', async () => {
    sites.serve('/tall', WIDGET.replace('200px', '2000px'));
    sites.serve('/plain', box(60));
    sites.serve('/sdk.js', sites.sdk(`remote: '${sites.vendor}/tall'`));
    const page = await open('');
    await expectPlaces(page, [0, 2000]);
    const reconnected = page.evaluate(`new Promise((resolve) => widget.on('connect', resolve))`);
    await leaveBy(page.frames()[1], 'location.reload()');
    await reconnected;
    await leaveBy(page.frames()[1], 'location.href = "/plain"');
    await expectPlaces(page, [0, 2000, 150]);
  });

  const BY_HAND = {
    'as a bare number': ['dist/xdm.min.js', '{}', 900],
    'in a guest that does not size itself': ['dist/xdm.min.js', '{}', '{ height: 900 }'],
    'in a guest that does': ['dist/xdm.min.js', '{ autoResize: true }', '{ height: 900 }'],
  };
  for (const [name, [script, config, size]] of Object.entries(BY_HAND)) {
    it(`keeps a height that was set by hand ${name}, on a page without the library`, async () => {
      sites.serve(
        '/pay',
        `<!doctype html><body style="margin:0">${box(200)}<script src="/${script}"></script><script>host = new xdm.Rpc({ acl: '*', ...${config} })</script>`,
      );
      sites.serve('/bank', box(60));
      const page = await sites.open(
        `<body><script src="/${script}"></script><script>loads = 0;
        rpc = new xdm.Rpc({ remote: '${sites.vendor}/pay', container: document.body, onLoad: () => loads++ })</script>`,
        { before: (page) => page.clock.install() },
      );
      await until(() =>
        page.evaluate(`loads && rpc.state === 'open' && rpc.iframe.offsetHeight === ${config === '{}' ? 150 : 200}`),
      );
      await leaveBy(page.frames()[1], `host.remote.resizeIframe(${size}).then(() => void (location.href = '/bank'))`);
      await until(() => page.evaluate(`loads === 2 && rpc.state === 'connecting'`));
      await page.clock.runFor(5000);
      expect(await page.evaluate('rpc.iframe.offsetHeight')).to.equal(900);
    });
  }
});
