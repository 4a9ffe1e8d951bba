// The package that a vendor's build writes, in two customers' production builds. Their main pages are the guide's.
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { openPage, useSites } from '../support/pages.js';
import { until } from '../support/common.js';
import { filesOf } from '../support/docs.js';
import { startAndRead } from '../support/process.js';
import { install, run, useScratch } from '../support/vendor-project.js';
import { shoot } from '../support/looks.js';

const CUSTOMERS = {
  next: { program: '../node_modules/next/dist/bin/next', serve: ['start', '--port', '0', '--hostname', '127.0.0.1'] },
  svelte: { program: '../node_modules/vite/bin/vite.js', serve: ['preview', '--port', '0', '--host', '127.0.0.1'] },
};

describe("a vendor's customers", function () {
  this.timeout(400_000);
  const sites = useSites();
  const scratch = useScratch();
  let vendor, customers;

  before(async () => {
    vendor = await scratch.init('acme', '--namespace', 'Acme', '--template', 'react');
    vendor.edit('vite.config.ts', 'https://cdn.example.com/', `${sites.vendor}/v1/`);
    await install(vendor.folder);
    await vendor.build();
    const packed = (await run(vendor.folder, 'npm', 'pack', '--silent', './dist-package')).trim();
    customers = join(scratch.folder, 'customers');
    cpSync('test/field/customers', customers, { recursive: true });
    for (const [name, text] of filesOf('package'))
      writeFileSync(join(customers, name.startsWith('app/') ? 'next' : 'svelte', name), text);
    await install(customers, '--ignore-scripts', '--include=dev', join(vendor.folder, packed));
  });

  for (const [name, { program, serve }] of Object.entries(CUSTOMERS)) {
    it(`book and chat on a site made with ${name}, from page to page and Back`, async () => {
      const cwd = join(customers, name);
      await run(cwd, 'node', program, 'build');
      const env = { ...process.env, NEXT_TELEMETRY_DISABLED: '1', NO_COLOR: '1' };
      const url = await startAndRead([program, ...serve], /http:\/\/127\.0\.0\.1:\d+/, { cwd, env });
      vendor.upload(sites, '/v1');
      const page = await openPage(sites.browser);
      const bookings = page.locator('iframe[title=Booking]');
      const [booking, chat] = [bookings.first().contentFrame(), page.frameLocator('dialog iframe')];

      async function expectBookings(count) {
        const state = async () => [
          await bookings.filter({ visible: true }).count(),
          (await page.innerText('body')).includes('Book by phone'),
        ];
        await until(async () => `${await state()}` === `${count},false` && (await bookings.count()) === count, state);
      }

      await page.goto(url.replace('127.0.0.1', 'localhost'));
      await booking.getByLabel('Name').fill('Ada');
      await page.getByRole('button', { name: 'Dark' }).click();
      await booking.locator('html.dark').waitFor();
      await booking.getByRole('button').click();
      await page.getByText('Heard Ada').waitFor();
      await page.getByRole('button', { name: 'Chat' }).click();
      await chat.getByText('Hello, Ada.').waitFor();
      await chat.getByLabel('Message').fill('Any tables?');
      await chat.getByRole('button').click();
      await chat.getByRole('log').getByText('Any tables?').waitFor();
      await chat.getByLabel('Message').fill('A draft');

      await page.getByRole('link', { name: 'About' }).click();
      await expectBookings(2);
      await booking.locator('html.dark').waitFor();
      await shoot(page, `customer ${name}`);
      await page.goBack();
      await expectBookings(1);
      expect(await chat.getByLabel('Message').inputValue()).to.equal('A draft');
      await page.goForward();
      await page.getByText('About us').waitFor();
      await page.reload();
      await expectBookings(2);
      expect(page.noise).to.eql([]);
    });
  }
});
