import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'chai';
import { chromium } from 'playwright-core';
import { CHROMIUM_FLAGS, findChromium, isRoot } from '../support/chromium.js';
import { buildExtension, SOURCE } from '../support/extension.js';
import { startSite } from '../support/server.js';

describe('a Manifest V3 extension', () => {
  let folder, context, site, page, extension;
  const sitePage = (name, html) => `http://${name}.test:${site.port}/page?${new URLSearchParams({ html })}`;

  before(async () => {
    folder = mkdtempSync(join(tmpdir(), 'xdm-extension-'));
    await buildExtension(folder);
    site = await startSite();
    context = await chromium.launchPersistentContext('', {
      executablePath: findChromium(),
      chromiumSandbox: !isRoot,
      ignoreDefaultArgs: ['--disable-extensions'],
      args: [...CHROMIUM_FLAGS, '--enable-unsafe-extension-debugging'],
    });
    // Branded Chrome ignores --load-extension; this way works in both.
    const devtools = await context.browser().newBrowserCDPSession();
    extension = `chrome-extension://${(await devtools.send('Extensions.loadUnpacked', { path: folder })).id}`;
    page = await context.newPage();
  });
  after(async () => {
    await context?.close();
    site.close();
    rmSync(folder, { recursive: true });
  });

  it('meets the contract over a runtime port', async () => {
    await page.goto(`${extension}/contract.html`);
    expect([...new Set(await page.evaluate('runContract()'))]).to.eql(['passed']);
  });

  it('relays from a page through the content script to the background, and joins up again', async () => {
    await page.goto(sitePage('shop', `<script src="/bundle/${SOURCE}/page.js"></script>`));
    const outcomes = await page.evaluate(async () => {
      const { remote } = window.background;
      const items = [];
      for await (const item of await remote.count(3)) items.push(item);
      const code = (call) => call.catch((error) => error.code);
      return [
        items,
        await remote.apply({ nested: [{ fn: (n) => n + 1 }] }),
        await code(remote.echo(new Date())),
        await code(remote.shutDown()),
        await remote.math.add(1, 2),
      ];
    });
    expect(outcomes).to.eql([[0, 1, 2], 21, 'UNSERIALIZABLE', 'DISCONNECTED', 3]);
  });

  it('fails the one call that has more bytes than a port takes', async () => {
    await page.goto(sitePage('shop', `<script src="/bundle/${SOURCE}/page.js"></script>`));
    const outcomes = await page.evaluate(async () => {
      const { remote } = window.background;
      const calls = [remote.waitForAbort(), remote.record('漢'.repeat(23e6)), remote.math.add(1, 2)];
      const [waiting, ...outcomes] = calls.map((call) => call.catch((error) => error.code));
      return [...(await Promise.all(outcomes)), await Promise.race([waiting, 'still waiting'])];
    });
    expect(outcomes).to.eql(['LIMIT_EXCEEDED', 3, 'still waiting']);
  });

  it('exposes part of chrome to a frame, listeners included', async () => {
    const guest = sitePage(
      'vendor',
      `<script src="/dist/xdm.min.js"></script><script>host = new xdm.Rpc({ acl: '${extension}' })</script>`,
    );
    await page.goto(`${extension}/panel.html#${guest}`);
    const frame = await (await page.waitForSelector('iframe')).contentFrame();
    await frame.waitForFunction('window.host');
    const outcomes = await frame.evaluate(async () => {
      const { local, onChanged } = window.host.remote.chrome.storage;
      const heard = [];
      const listener = (changes) => void heard.push(changes.n.newValue);
      async function change(n) {
        let witness;
        const witnessed = new Promise((resolve) => (witness = resolve));
        await onChanged.addListener(witness);
        await local.set({ n });
        await witnessed;
      }
      await onChanged.addListener(listener);
      await change(1);
      await onChanged.removeListener(listener);
      await change(2);
      return [heard, await local.clear().catch((error) => error.code)];
    });
    expect(outcomes).to.eql([[1], -32601]);
  });
});
