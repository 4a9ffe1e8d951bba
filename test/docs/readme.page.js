import { execSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { expect } from 'chai';
import ts from 'typescript';
import { bundle } from '../support/bundle.js';
import { until } from '../support/common.js';
import { examplesOf } from '../support/docs.js';
import { library, useSites } from '../support/pages.js';

describe("the README's examples", () => {
  const sites = useSites();

  /** The example that holds `mark`, pointed at the test sites. */
  const example = (mark) =>
    examplesOf('README.md')
      .find(({ code }) => code.includes(mark))
      .code.replace(/https:\/\/\w+\.acme\.example/g, sites.vendor)
      .replace('https://shop.example', sites.shop);

  async function serveModule(name, source) {
    const { outputText } = ts.transpileModule(source, { compilerOptions: { target: 'ES2022' } });
    mkdirSync('.build', { recursive: true });
    // The bundle is a plain script, which has no top-level await.
    writeFileSync(`.build/${name}`, outputText.replace(/^(.*import .*?;)(.*)$/s, '$1 (async () => {$2})();'));
    sites.serve(`/${name}`, await bundle(`.build/${name}`));
  }

  beforeEach(async () => {
    await serveModule('guest.js', example('// Guest'));
    sites.serve('/reviews', '<!doctype html><body style="margin:0;height:321px"><script src="/guest.js"></script>');
  });

  async function expectWidget(page, text) {
    await page.waitForFunction('document.querySelector("iframe")?.offsetHeight === 321');
    await until(() => page.frames()[1]?.evaluate(text));
    expect(page.noise).to.eql([]);
  }

  it('connect a host and a guest', async () => {
    await serveModule('host.js', example('// Host'));
    const page = await sites.open('<div id="reviews"></div><script src="/host.js"></script>');
    await expectWidget(page, 'document.body?.className === "dark" && document.body.innerText === "Hello, Ada"');
  });

  it('mount the guest from a pasted snippet, whose script comes 13 seconds late', async () => {
    sites.serve('/acme.js', library('host') + example('defineSdk'));
    const html = example('data-acme-widget');
    const snippet = execSync(/npx xdm-sdk (.*?) -->/.exec(html)[1].replace(/^/, 'node dist/cli.js '), {
      encoding: 'utf8',
    });
    const release = sites.hold('/acme.js');
    const page = await sites.open(
      html.replace(/<!--.*?-->/, () => snippet),
      { before: (page) => page.clock.install() },
    );
    await until(() => page.frames()[1]?.evaluate('document.readyState === "complete" && document.scripts.length'));
    await page.clock.runFor(13_000);
    release();
    await expectWidget(page, 'document.body?.innerText === "Hello, Ada"');
  });
});
