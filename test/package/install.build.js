// Installs the package outside the checkout, as a user would. The git install takes the last commit.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { build, preview } from 'vite';
import { openPage } from '../support/pages.js';
import { launchChromium } from '../support/chromium.js';
import { SCRIPTS } from '../support/scripts.js';
import { track } from '../support/common.js';
import { startAndRead } from '../support/process.js';

const ROUND_TRIP = `
  const { port1, port2 } = new MessageChannel();
  const peers = [port1, port2].map((port) => new sdk.Peer(sdk.portTransport(port), { methods: { who: guard([], () => sdk.currentCall().method) } }));
  peers[0].remote.who().then(console.log).then(() => peers.forEach((peer) => peer.destroy()));`;
const ENTRIES = ['host', 'guest', 'display', 'lazy', 'loader', 'transports', 'hub', 'reflect', 'vite'].map(
  (name) => `xdm-sdk/${name}`,
);

describe('the package', function () {
  this.timeout(600_000);
  let scratch, browser, tarball;
  const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

  before(async () => {
    scratch = mkdtempSync(join(tmpdir(), 'xdm-package-'));
    run('.', 'npm', 'pack', '--ignore-scripts', '--pack-destination', scratch);
    tarball = join(scratch, readdirSync(scratch)[0]);
    browser = await launchChromium();
  });
  after(async () => {
    await browser.close();
    rmSync(scratch, { recursive: true });
  });

  it('is clean for publint and attw', () => {
    expect(run('.', 'npx', 'publint', 'run', tarball, '--strict')).to.contain('All good');
    // The script builds are files to serve, not modules to import.
    const scripts = [...SCRIPTS, 'easyXDM.min.js'].map((name) => `dist/${name}`);
    expect(run('.', 'npx', 'attw', tarball, '--exclude-entrypoints', ...scripts)).to.contain('No problems found');
  });

  for (const source of ['a tarball', 'a git URL']) {
    describe(`installed from ${source}`, () => {
      let app;

      before(() => {
        app = join(scratch, source.replace(/\W/g, ''));
        cpSync('demo/vendor', app, { recursive: true });
        run(app, 'npm', 'init', '-y');
        run(
          app,
          'npm',
          'install',
          '--prefer-offline',
          source === 'a tarball' ? tarball : `git+${pathToFileURL(resolve('.'))}`,
        );
      });

      it('brings no other package, and its command prints a snippet', () => {
        expect(readdirSync(join(app, 'node_modules')).filter((name) => !name.startsWith('.'))).to.eql(['xdm-sdk']);
        expect(
          run(app, 'npx', 'xdm-sdk', 'snippet', '--namespace', 'Acme', '--src', 'https://cdn.acme.example/a.js'),
        ).to.match(/^<script>.*a\.js"\);<\/script>\n$/);
      });

      it('writes a project that has its own copy of the library', () => {
        run(app, 'npx', 'xdm-sdk', 'init', 'table-for-2');
        const read = (file) => readFileSync(join(app, 'table-for-2', file), 'utf8');
        const [, tarball] = /^file:(.*\.tgz)$/.exec(JSON.parse(read('package.json')).dependencies['xdm-sdk']);
        expect(run(join(app, 'table-for-2'), 'tar', '-tf', tarball)).to.contain('package/dist/vite.js');
        expect(read('src/sdk.ts')).to.contain("namespace: 'TableFor2'");
      });

      it('works by import and by require', () => {
        const imports = `import * as sdk from 'xdm-sdk'; import { guard } from 'xdm-sdk/guard'; ${ENTRIES.map((name) => `import '${name}';`).join('')}`;
        const requires = `const sdk = require('xdm-sdk'), { guard } = require('xdm-sdk/guard'); ${ENTRIES.map((name) => `require('${name}');`).join('')}`;
        expect(run(app, 'node', '--input-type=module', '-e', imports + ROUND_TRIP)).to.equal('who\n');
        expect(run(app, 'node', '--input-type=commonjs', '-e', requires + ROUND_TRIP)).to.equal('who\n');
      });

      it("runs a copy of the demo's vendor folder by script tag, and hosts its widget from a Vite build", async () => {
        const url = await startAndRead(['server.mjs'], /http:\/\/localhost:\d+\//, { cwd: app });
        const page = await openPage(browser);
        await page.goto(url);
        await page.frameLocator('iframe').locator('#add').click();
        await page.frameLocator('iframe').getByText('This page has no cart').waitFor();

        const root = join(app, 'site');
        mkdirSync(root);
        const main = `import { Rpc } from 'xdm-sdk'; new Rpc({ remote: '${url.replace('localhost', '127.0.0.1')}reviews.html' }).remote.filter(5).then((count) => (document.title = count))`;
        writeFileSync(
          join(root, 'index.html'),
          `<!doctype html><link rel="icon" href="data:,"><body><script type="module">${main}</script>`,
        );
        await build({ root, logLevel: 'error' });
        const server = await preview({ root, logLevel: 'error', preview: { host: '127.0.0.1', port: 0 } });
        track(() => server.close());
        await page.goto(`http://localhost:${server.httpServer.address().port}/`);
        await page.waitForFunction('document.title === "5"');
        expect(page.noise).to.eql([]);
      });
    });
  }
});
