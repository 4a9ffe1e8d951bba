import { expect } from 'chai';
import { findChromium } from '../support/chromium.js';
import { until } from '../support/common.js';
import { codeOf, CONTAINER, expectMounted, leaveBy, useSites } from '../support/pages.js';

const LIBRARY = '<script src="/dist/xdm.min.js"></script>';

describe('whole pages', () => {
  const sites = useSites({
    // The headless shell has no back/forward cache.
    executablePath: findChromium(),
    ignoreDefaultArgs: ['--disable-back-forward-cache', '--disable-popup-blocking'],
  });

  it('work on return from the back/forward cache', async () => {
    const page = await sites.open(`${LIBRARY}<body><script>
      widget = new xdm.Rpc({ remote: '${sites.vendor}/widget', container: document.body, data: 'kept' });
      addEventListener('pageshow', async (event) => event.persisted && fetch('/restored?' + (await widget.remote.data())));
    </script>`);
    await page.evaluate('widget.ready');
    let report;
    sites.server.routes.set('/restored', (response) => (report = response.end().req.url));
    sites.serve('/away', '<script>onload = () => setTimeout(() => history.back())</script>');
    await leaveBy(page, `location.href = '/away'`);
    expect(await until(() => report)).to.equal('/restored?kept');
  });

  it('keep a transparent widget transparent under a dark colour scheme', async () => {
    const page = await sites.open(
      `<meta name="color-scheme" content="dark"><body style="background:#c00">${sites.snippet()}${CONTAINER}`,
    );
    await expectMounted(page);
    const patch = (y) => page.screenshot({ clip: { x: 20, y, width: 20, height: 20 } });
    expect((await patch(50)).equals(await patch(400))).to.equal(true);
  });

  it('name a popup that Cross-Origin-Opener-Policy cuts off', async () => {
    sites.serve('/isolated', `${LIBRARY}<script>host = new xdm.Rpc({ onError() {} })</script>`, {
      'cross-origin-opener-policy': 'same-origin',
    });
    // The header counts only in a secure context, which loopback is.
    const origin = `http://127.0.0.1:${sites.server.port}`;
    const page = await sites.open(
      `${LIBRARY}<button onclick="rpc = new xdm.Rpc({ popup: window.open('${origin}/isolated'), origins: '${origin}', connectTimeout: 0 })">Open</button>`,
    );
    const [popup] = await Promise.all([page.context().waitForEvent('page'), page.click('button')]);
    expect(await page.evaluate('rpc.ready.catch((error) => error.message)')).to.contain('Cross-Origin-Opener-Policy');
    await popup.waitForLoadState();
    expect(await codeOf(popup, 'host.ready')).to.equal('NO_HOST');
  });

  it('refuse a host whose name only looks like a listed one', async () => {
    sites.serve(
      '/strict',
      `${LIBRARY}<script>new xdm.Rpc({ acl: ['http://shop.test:*', 'http://*.shop.test:*'], onError() {} })</script>`,
    );
    const page = await sites.open(LIBRARY);
    const outcomes = {};
    for (const name of ['shop.test', 'www.shop.test', 'evilshop.test', 'shop.test.evil.test', 'shop-test.test']) {
      await page.goto(`http://${name}:${sites.server.port}`);
      outcomes[name] = await codeOf(page, `new xdm.Rpc({ remote: '${sites.vendor}/strict' }).ready`);
    }
    expect(Object.values(outcomes)).to.eql(['resolved', 'resolved', 'ACCESS_DENIED', 'ACCESS_DENIED', 'ACCESS_DENIED']);
  });

  it('keep no listener for a frame that was removed without destroy, and never one for unload', async () => {
    const page = await sites.open(`${LIBRARY}<body>`);
    const devtools = await page.context().newCDPSession(page);
    async function listeners() {
      const { result } = await devtools.send('Runtime.evaluate', { expression: 'window' });
      return (await devtools.send('DOMDebugger.getEventListeners', { objectId: result.objectId })).listeners.map(
        ({ type }) => type,
      );
    }
    const before = await listeners();
    await page.evaluate(
      `widget = new xdm.Rpc({ remote: '${sites.vendor}/widget', container: document.body }); widget.ready`,
    );
    expect(await listeners())
      .to.include('message')
      .and.not.include('unload');
    await page.evaluate('widget.iframe.remove(); ref = new WeakRef(widget.iframe); widget = null');
    await until(async () => (await listeners()).length === before.length);
    await until(async () => (await devtools.send('HeapProfiler.collectGarbage')) && page.evaluate('!ref.deref()'));
  });
});
