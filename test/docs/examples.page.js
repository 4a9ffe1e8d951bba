import { execSync } from 'node:child_process';
import { expect } from 'chai';
import { build } from 'esbuild';
import { until } from '../support/common.js';
import { examplesOf, filesOf, GUIDES, PAGES } from '../support/docs.js';
import { library, useSites, WIDGET } from '../support/pages.js';

describe("the manual's examples", () => {
  const sites = useSites();
  const shop = () => sites.shop.replace('shop', 'www.shop');
  /** Points an example at the test sites. */
  const local = (code) =>
    code
      .replace(/https:\/\/\w+\.acme\.example/g, sites.vendor)
      .replace(/(https:\/\/)?\*\.shop\.example/g, 'http://*.shop.test:*');

  async function open(html) {
    const page = await sites.open('');
    const logged = [];
    page.on('console', (message) => logged.push(message.text()));
    sites.serve('/', `<!doctype html>${html}`);
    await page.goto(shop());
    return [page, logged];
  }

  async function serveModule(path, contents) {
    const { outputFiles } = await build({
      stdin: { contents: local(contents), loader: 'ts', resolveDir: '.' },
      bundle: true,
      format: 'esm',
      write: false,
      tsconfigRaw: {},
    });
    sites.serve(path, outputFiles[0].text);
    return `<script type="module" src="${path}"></script>`;
  }

  it('in the README show a widget at its height', async () => {
    const [site, script, guest] = examplesOf('README.md')
      .filter(({ language }) => language !== 'sh')
      .map(({ code }) => local(code));
    sites.serve('/acme.js', library('host') + script);
    sites.serve('/reviews.html', guest);
    sites.serve('/xdm.guest.min.js', library('guest'));
    const [page] = await open(
      site.replace(/<!--.*?: (.*?) -->/, (_comment, command) => execSync(command, { encoding: 'utf8' })),
    );
    await page.frameLocator('iframe').getByText('Ada, how is the kettle?').waitFor();
    await until(async () => (await page.locator('iframe').boundingBox()).height < 60);
    expect([await page.evaluate('[typeof xdm, typeof Acme.xdm]'), page.noise]).to.eql([['undefined', 'object'], []]);
  });

  // A reference's examples are a host and maybe its guest. A comment after a log says what it prints.
  const sideOf = (page, side) => examplesOf(page).find(({ code }) => code.startsWith(`// ${side}\n`))?.code;
  for (const page of PAGES.filter((one) => sideOf(one, 'Host'))) {
    it(`in ${page} print what they say`, async () => {
      const [host, guest] = [sideOf(page, 'Host'), sideOf(page, 'Guest')];
      sites.serve('/guest', guest ? await serveModule('/guest.js', guest) : WIDGET);
      sites.serve('/xdm.engine-0.4.0.min.js', library('engine'));
      const script = await serveModule('/host.js', host.replace("w.acme.example/'", "w.acme.example/guest'"));
      const [{ noise }, logged] = await open(`<div id="widget"></div>${script}`);
      const expected = [...host.matchAll(/console\.log.*\/\/ (.*)/g)].map(([, text]) => text);
      await until(() => logged.length >= expected.length);
      expect([logged, noise, expected.length > 0]).to.eql([expected, [], true]);
    });
  }

  it('are all run by some test', () => {
    // site-owner.page.js and foreign-frames.page.js run these.
    const isRun = ({ language, code }) =>
      /^\/\/ (Host|Guest)\n|getToken|ui\/initialize/.test(code) || /text|json/.test(language);
    expect(
      PAGES.slice(1)
        .flatMap(examplesOf)
        .filter((example) => !isRun(example)),
    ).to.eql([]);
    for (const guide of GUIDES)
      expect(filesOf(/([\w-]+)\.md/.exec(guide)[1]).length, guide).to.equal(examplesOf(guide).length);
  });
});
