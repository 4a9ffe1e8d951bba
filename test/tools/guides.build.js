// The guides' files, written into a new project. customers.build.js runs the one for the package.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { createServer } from 'node:http';
import { expect } from 'chai';
import { launchChromium } from '../support/chromium.js';
import { track, until } from '../support/common.js';
import { openPage, useSites } from '../support/pages.js';
import { filesOf } from '../support/docs.js';
import { startAndRead } from '../support/process.js';
import { shoot } from '../support/shoot.js';
import { install, useScratch } from '../support/vendor-project.js';

describe('the guides', function () {
  this.timeout(300_000);
  const sites = useSites();
  const scratch = useScratch();

  let project;
  before(async () => {
    project = await scratch.init('acme');
    await install(project.folder);
  });

  /** `adapt` changes each file's text. */
  async function write(guide, adapt = String) {
    for (const [name, text] of filesOf(guide)) {
      project.write(name, adapt(text));
      // The next guide starts afresh.
      track(() => rmSync(join(project.folder, name)));
    }
    await project.build();
  }

  async function start(browser = sites.browser, ...args) {
    const page = await openPage(browser);
    await page.goto(
      await startAndRead(['node_modules/vite/bin/vite.js', ...args], /http:\/\/localhost:\d+\//, {
        cwd: project.folder,
      }),
    );
    return [page, page.frameLocator('iframe')];
  }

  const follow = (guide) => write(guide).then(() => start());

  async function freePort() {
    const server = createServer().listen(0, '127.0.0.1');
    await once(server, 'listening');
    const { port } = server.address();
    await once(server.close(), 'close');
    return port;
  }

  /** Runs the guide's server, and gives a browser that blocks third-party cookies. */
  async function startServer(port) {
    const server = spawn(process.execPath, ['server.js'], { cwd: project.folder, stdio: 'inherit' });
    track(() => server.kill());
    await until(() => fetch(`http://127.0.0.1:${port}/`).catch(() => {}));
    const browser = await launchChromium({ args: ['--test-third-party-cookie-phaseout'] });
    track(() => browser.close());
    return browser;
  }

  it('make a checkout, whose result comes though the visitor has left it', async () => {
    const [api, vite] = [await freePort(), await freePort()];
    const adapt = (text) => text.replaceAll('4200', api).replaceAll('4100', vite);
    const [, proxy] = /`(server: .*?)`/.exec(readFileSync('docs/guides/checkout.md', 'utf8'));
    track(project.edit('vite.config.ts', 'plugins:', `${adapt(proxy)}, plugins:`));
    await write('checkout', adapt);
    const [page, frame] = await start(await startServer(api), '--port', `${vite}`);
    await page.getByText('Buy').click();
    await frame.getByText('Pay', { exact: true }).click();
    const approve = await frame.getByText('Approve').elementHandle();
    await page.getByRole('button', { name: 'Close' }).click();
    await page.getByRole('button', { name: 'Leave' }).click();
    await page.getByText('We do not know yet').waitFor();
    await approve.evaluate((button) => void setTimeout(() => button.click()));
    await page.getByText('Order 7 is paid.').waitFor();

    await page.evaluate(`void (outcome = Acme('run', 'checkout', { order: '8' }))`);
    await frame.getByText('Order 8').waitFor();
    await frame.getByText('Pay', { exact: true }).click();
    await frame.getByText('Approve').click();
    expect(await page.evaluate('outcome')).to.eql({ reason: 'finished', result: { order: '8', status: 'paid' } });
  });

  it("make a widget for many customers, with each one's sites and a sign-in by popup", async () => {
    const port = await freePort();
    track(project.edit('vite.config.ts', 'https://cdn.example.com/', `http://127.0.0.1:${port}/`));
    await write('many-customers', (text) => text.replaceAll('4200', port));
    const page = await openPage(await startServer(port));
    const widget = page.frameLocator('iframe');
    for (const customer of ['shop', 'other'])
      sites.serve(
        `/${customer}`,
        `<!doctype html>${project.read('dist/snippet.txt')}<div data-acme-widget="comments" data-customer="${customer}"></div>`,
      );

    await page.goto(`http://localhost:${sites.server.port}/shop`);
    const [popup] = await Promise.all([page.context().waitForEvent('page'), widget.getByText('Sign in').click()]);
    await popup.waitForLoadState();
    expect(await page.frames()[1].evaluate(`document.cookie = 'a=1; SameSite=None; Secure', document.cookie`)).to.equal(
      '',
    );
    const [request] = await Promise.all([
      page.waitForRequest(/api.me/),
      popup.waitForEvent('close'),
      popup.click('button'),
    ]);
    const statusOfToken = async () =>
      (await fetch(request.url(), { headers: { authorization: request.headers().authorization } })).status;
    await widget.getByText('Hello, Ada.').waitFor();
    expect(await statusOfToken()).to.equal(200);
    await page.evaluate(`Acme('reset')`);
    await widget.getByText('Sign in').waitFor();
    expect([await statusOfToken(), await widget.getByText('Hello').count()]).to.eql([401, 0]);

    await page.goto(`http://localhost:${sites.server.port}/other`);
    await until(
      () => page.noise.join().includes("frame-ancestors 'none'"),
      () => page.noise,
    );
  });

  it('make an inline widget', async () => {
    const [page, widget] = await follow('inline-widget');
    await widget.getByText('How do you like the kettle?').waitFor();
    await widget.getByRole('button').last().click();
    await page.getByText('Rated 3').waitFor();

    await page.evaluate(`document.querySelector('[data-product]').outerHTML = '<div data-acme-widget="rating"></div>'`);
    await widget.getByText('How do you like the product?').waitFor();
    await page.goto(await page.locator('iframe').getAttribute('src'));
    await page.getByText('This form works only on').waitFor();
    expect(page.noise).to.eql([]);
  });

  it('make a signed-in chat', async () => {
    const [page, chat] = await follow('signed-in-chat');
    const launcher = page.locator('[part=launcher]');
    await page.click('#in');
    await launcher.click();
    await chat.getByText('Hello, Ada.').waitFor();
    await chat.getByLabel('Message').fill('Any tables?');
    await shoot(page, 'guide chat');
    await page.keyboard.press('Enter');
    await page.keyboard.press('Escape');
    await page.getByLabel('1 unread').waitFor();
    await page.click('#out');
    await page.getByLabel('1 unread').waitFor({ state: 'hidden' });
    await launcher.click();
    await chat.getByText('Hello, stranger.').waitFor();
    expect([await chat.getByRole('log').innerText(), page.noise]).to.eql(['Hello, stranger.', []]);
  });
});
