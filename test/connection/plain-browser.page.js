// Playwright turns off prerendering, the back/forward cache and the visitor's colour scheme, so these pages run alone and report back.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'chai';
import { CHROMIUM_FLAGS, findChromium } from '../support/chromium.js';
import { track, until } from '../support/common.js';
import { buildExtension, SOURCE } from '../support/extension.js';
import { useSites } from '../support/pages.js';

describe('in a plain browser', () => {
  const sites = useSites();
  const REPORTER = `<script>report = (value) => fetch('/report?' + encodeURIComponent(JSON.stringify(value)))</script>`;

  /** Opens the shop at `path`, or a whole URL. Returns a list that fills with what pages `report`. */
  function visit(path, ...flags) {
    const reports = [];
    sites.server.routes.set('/report', (response) =>
      reports.push(JSON.parse(decodeURIComponent(response.end().req.url.split('?')[1]))),
    );
    const profile = mkdtempSync(join(tmpdir(), 'xdm-profile-'));
    const browser = spawn(
      findChromium(),
      [
        ...CHROMIUM_FLAGS,
        '--headless',
        `--user-data-dir=${profile}`,
        '--remote-debugging-port=0',
        ...flags,
        new URL(path, `http://localhost:${sites.server.port}`).href,
      ],
      { stdio: 'ignore', detached: true },
    );
    track(async () => {
      process.kill(-browser.pid, 'SIGKILL');
      await once(browser, 'exit');
      rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
    });
    return reports;
  }

  it('a host that is prerendered runs no timer until the visitor comes', async () => {
    sites.serve(
      '/next',
      `<!doctype html>${REPORTER}<script src="/dist/xdm.min.js"></script><body><script>
      const wasPrerendered = document.prerendering;
      const rpc = new xdm.Rpc({ remote: '${sites.vendor}/widget', data: 7, connectTimeout: 3000 });
      rpc.call('data', [], { timeout: 3000 }).catch((error) => error.code).then((result) => report([wasPrerendered, result]));
      // Past both timeouts.
      setTimeout(() => report('waited'), 3500);
    </script>`,
    );
    sites.serve(
      '/start',
      `<script type="speculationrules">{ "prerender": [{ "urls": ["/next"] }] }</script>
      <script>fetch('/gate/visit/page?html=').then(() => (location.href = '/next'))</script>`,
    );
    sites.serve(
      '/widget',
      `<script src="/dist/xdm.min.js"></script><script>host = new xdm.Rpc({ acl: '*' }, { methods: { data: () => host.data } })</script>`,
    );
    const reports = visit('/start');
    await until(() => reports.length);
    await fetch(`http://127.0.0.1:${sites.server.port}/open/visit`);
    await until(() => reports.length > 1);
    expect(reports).to.eql(['waited', [true, 7]]);
  });

  it('for a dark visitor, a guest with both schemes follows the site, and a light one stays light', async () => {
    const guest = (
      scheme,
    ) => `<!doctype html><html style="color-scheme:${scheme}"><script src="/dist/xdm.min.js"></script><script>
      new xdm.Rpc({ acl: '*' }, { methods: { isDark: () => matchMedia('(prefers-color-scheme: dark)').matches } })</script>`;
    sites.serve('/both', guest('light dark'));
    sites.serve('/light', guest('normal'));
    sites.serve(
      '/themes',
      `<!doctype html>${REPORTER}<script src="/dist/xdm.min.js"></script><body><script type="module">
      const [both, light] = ['both', 'light'].map((name) => new xdm.Rpc({ remote: '${sites.vendor}/' + name, container: document.body }));
      await report(matchMedia('(prefers-color-scheme: dark)').matches);
      for (const [scheme, isDark] of [['dark', true], ['normal', false], ['light dark', true], ['light', false]]) {
        document.documentElement.style.colorScheme = scheme;
        while ((await both.remote.isDark()) !== isDark) await new Promise(requestAnimationFrame);
        await report([scheme, await light.remote.isDark()]);
      }
    </script>`,
    );
    const reports = visit('/themes', '--force-dark-mode', '--blink-settings=preferredColorScheme=0');
    await until(
      () => reports.length === 5,
      () => reports,
    );
    expect(reports).to.eql([true, ['dark', false], ['normal', false], ['light dark', false], ['light', false]]);
  });

  it("an extension's relay joins up again after Back", async () => {
    const folder = mkdtempSync(join(tmpdir(), 'xdm-extension-'));
    track(() => rmSync(folder, { recursive: true }));
    await buildExtension(folder);
    sites.serve('/away', '<script>onload = () => setTimeout(() => history.back())</script>');
    sites.serve(
      '/relayed',
      `<!doctype html>${REPORTER}<script src="/bundle/${SOURCE}/page.js"></script><script>
      const add = () => background.remote.math.add(1, 2).catch((error) => error.code === 'DISCONNECTED' ? add() : error.code);
      onpageshow = async ({ persisted }) => {
        await report([persisted, await add()]);
        if (!persisted) setTimeout(() => (location.href = '/away'));
      };
    </script>`,
    );
    const reports = visit(`${sites.shop}/relayed`, `--load-extension=${folder}`);
    await until(
      () => reports.length === 2,
      () => reports,
    );
    expect(reports).to.eql([
      [false, 3],
      [true, 3],
    ]);
  });
});
