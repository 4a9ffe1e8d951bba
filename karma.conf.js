// BROWSERS=Chromium,Firefox,WebKit chooses the engines. FILES=a,b and GREP=text choose the tests, and PAIRING the builds.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import chrome from 'karma-chrome-launcher';
import firefox from 'karma-firefox-launcher';
import mocha from 'karma-mocha';
import { bundle } from './test/support/bundle.js';
import { CHROMIUM_FLAGS, findChromium } from './test/support/chromium.js';
import { filesOfKind } from './test/support/files.js';
import { findFirefox, QUIET_FIREFOX } from './test/support/firefox.js';
import { choosePairing, importingScript } from './test/support/pairings.js';
import { startSite } from './test/support/server.js';
import webkit from './test/support/webkit-launcher.js';

/** Bundles the tests and chai, after a line that tells them where the other sites are. Gives the file. */
async function buildTests(sites, { host, suites }) {
  const file = `.build/tests-${process.pid}.js`;
  const code = await bundle(suites ?? process.env.FILES?.split(',') ?? filesOfKind('karma'), importingScript(host));
  mkdirSync('.build', { recursive: true });
  writeFileSync(file, `window.SITES = ${JSON.stringify(sites)};\n${code}`);
  process.once('exit', () => rmSync(file));
  return file;
}

/** Bundles the guests now, or the first test to load one would race its connect timeout against the bundler. */
async function buildGuests({ routes }, { guest, suites }) {
  const serve = (path, code) =>
    routes.set(path, (response) =>
      response.writeHead(200, { 'content-type': 'text/javascript', 'service-worker-allowed': '/' }).end(code),
    );
  const names = suites
    ? ['contract-guest.js']
    : readdirSync('test/fixtures').filter((name) => /-guest\.js$/.test(name));
  for (const name of names) {
    const file = `test/fixtures/${name}`;
    serve(`/bundle/${file}`, await bundle(file, importingScript(guest)));
  }
  if (guest) serve('/dist/xdm.min.js', readFileSync(guest));
}

export default async function configure(config) {
  process.env.CHROME_BIN = findChromium() ?? '';
  process.env.FIREFOX_BIN = findFirefox() ?? '';
  // Karma's page is on localhost, so 127.0.0.1 is another site.
  const [guest, other] = await Promise.all([startSite(), startSite()]);
  const pairing = choosePairing(process.env.PAIRING);
  const tests = await buildTests(
    { guest: `http://127.0.0.1:${guest.port}`, other: `http://127.0.0.1:${other.port}` },
    pairing,
  );
  await buildGuests(guest, pairing);

  config.set({
    plugins: [mocha, chrome, firefox, webkit],
    frameworks: ['mocha'],
    files: [tests],
    listenAddress: '127.0.0.1',
    // In capitals, or Karma takes it for unset and warns about the line above.
    hostname: 'LOCALHOST',
    logLevel: config.LOG_WARN,
    proxies: { '/same-origin/': `http://127.0.0.1:${guest.port}/` },
    browsers: (process.env.BROWSERS ?? 'Chromium').split(','),
    customLaunchers: {
      Chromium: {
        base: 'ChromeHeadless',
        flags: [...CHROMIUM_FLAGS, '--window-size=1200,900', '--js-flags=--expose-gc'],
      },
      Firefox: { base: 'FirefoxHeadless', prefs: { ...QUIET_FIREFOX, 'dom.disable_open_during_load': false } },
    },
    // The tests are the top page, as a host is.
    client: { useIframe: false, runInParent: true, mocha: { timeout: 30_000, grep: process.env.GREP ?? pairing.grep } },
    reporters: ['dots'],
    concurrency: 1,
    singleRun: true,
    browserNoActivityTimeout: 120_000,
    captureTimeout: 120_000,
  });
}
