// From a packed tarball to a connected widget.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'chai';
import { openPage, useSites } from '../pages/support.js';
import { startAndRead } from '../support/process.js';

describe('xdm-sdk init', function () {
  this.timeout(300_000);
  const sites = useSites();
  let scratch, project, cli;
  const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
  const read = (file) => readFileSync(join(project, file), 'utf8');
  const edit = (file, from, to) => writeFileSync(join(project, file), read(file).replace(from, to));

  before(() => {
    scratch = mkdtempSync(join(tmpdir(), 'xdm-init-'));
    project = join(scratch, 'My Widgets');
    cli = join(scratch, 'package/dist/cli.js');
    run('.', 'npm', 'pack', '--ignore-scripts', '--pack-destination', scratch);
    const [tarball] = readdirSync(scratch);
    run(scratch, 'tar', '-xf', tarball);
    run(scratch, 'node', cli, 'init', 'My Widgets', '--namespace', 'TableFor2', '--from', tarball);
    run(project, 'npm', 'install', '--prefer-offline');
  });
  after(() => rmSync(scratch, { recursive: true }));

  it('never writes into a folder that has files, and names bad usage', () => {
    const cases = [
      [['My Widgets', '--namespace', 'Other'], 1, 'My Widgets'],
      [['new', '--namespace', 'Other', '--from', 'missing.tgz'], 1, 'missing.tgz'],
      [['new', '--namespace', 'my-sdk'], 2, 'my-sdk'],
      [['--namespace', 'Other'], 2, 'folder'],
    ];
    for (const [args, status, word] of cases) {
      const outcome = spawnSync('node', [cli, 'init', ...args], { cwd: scratch, encoding: 'utf8' });
      expect([outcome.status, outcome.stderr.includes(word)], outcome.stderr).to.eql([status, true]);
    }
    expect([readdirSync(scratch).includes('new'), read('src/sdk.ts').includes('Other')]).to.eql([false, false]);
    expect(read('.gitignore')).to.contain('dist');
  });

  it('serves a test site with a callback, a theme switch and an overlay, and rebuilds', async () => {
    const page = await openPage(sites.browser);
    await page.goto(await startAndRead(['scripts/start.js'], /http:\/\/localhost:\d+\//, { cwd: project }));
    const booking = page.frameLocator('#booking iframe');
    await booking.getByLabel('Name').fill('Ada');
    await page.check('#dark');
    await booking.locator('html.dark').waitFor();
    await booking.getByRole('button').click();
    await page.getByText('The site heard: Ada, Friday.').waitFor();

    edit('src/sdk.ts', 'launcher()', "launcher({ label: 'Tell us' })");
    await page.reload();
    await page.getByRole('button', { name: 'Tell us' }).click();
    const feedback = page.frameLocator('dialog iframe');
    await feedback.getByRole('textbox').fill('More tables');
    await feedback.getByRole('button').click();
    await page.getByRole('dialog').waitFor({ state: 'hidden' });
    expect(page.noise).to.eql([]);
  });

  it("builds files that work on a customer's site, pasted as its instructions say", async () => {
    edit('package.json', 'https://cdn.example.com/', `${sites.vendor}/v1`);
    edit('src/sites.ts', 'http://localhost:*', sites.shop);
    expect(run(project, 'npm', 'run', 'build')).to.match(/dist\/sdk\.js +[\d.]+ kB/);
    for (const name of readdirSync(join(project, 'dist')))
      sites.serve(`/v1/${name}`, read(`dist/${name}`), name.endsWith('.css') && { 'content-type': 'text/css' });
    const instructions = await openPage(sites.browser);
    await instructions.goto(`${sites.vendor}/v1/install.html`);
    const pasted = await instructions.locator('pre').allTextContents();
    expect(pasted[0]).to.equal(read('dist/snippet.txt').trim());

    const elsewhere = await openPage(sites.browser);
    sites.serve('/elsewhere', pasted.join(''));
    await elsewhere.goto(`${sites.shop.replace('shop', 'other')}/elsewhere`);
    await elsewhere.frameLocator('[title=Booking]').getByText('not available').waitFor();
    expect(await elsewhere.frameLocator('[title=Booking]').getByRole('button').isDisabled()).to.equal(true);

    const page = await sites.open(
      `${pasted.join('')}<script>ready = new Promise((resolve) => addEventListener('tablefor2:ready', () => resolve()))</script>`,
    );
    await page.evaluate('ready');
    await page.frameLocator('[title=Booking]').getByLabel('Name').fill('Ada');
    await Promise.all([
      page.waitForEvent('console', (message) => message.text().includes('Ada')),
      page.frameLocator('[title=Booking]').getByRole('button').click(),
    ]);
    expect([await page.locator('[title=Booking]').evaluate((frame) => frame.offsetHeight), page.noise]).to.eql([
      256,
      [],
    ]);
  });
});
