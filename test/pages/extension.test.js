import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'chai';
import { chromium } from 'playwright-core';
import { bundle } from '../support/bundle.js';
import { CHROMIUM_FLAGS, findChromium, isRoot } from '../support/chromium.js';
import { startSite } from '../support/server.js';

const SOURCE = 'test/fixtures/extension';

async function buildExtension(folder) {
  const write = (name, text) => writeFileSync(join(folder, name), text);
  const html = (...scripts) =>
    `<!doctype html><meta charset="utf-8"><body><div id="mocha"></div>${scripts.map((name) => `<script src="${name}.js"></script>`).join('')}`;
  for (const name of ['background.js', 'content.js', 'panel.js', 'contract-page.js'])
    write(name, await bundle(`${SOURCE}/${name}`));
  copyFileSync(`${SOURCE}/manifest.json`, join(folder, 'manifest.json'));
  copyFileSync('node_modules/mocha/mocha.js', join(folder, 'mocha.js'));
  write('setup.js', 'mocha.setup({ ui: "bdd", timeout: 30000 })');
  write('contract.html', html('mocha', 'setup', 'contract-page'));
  write('panel.html', html('panel'));
}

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
