// The guides' files, written into a new project. customers.build.js runs the third guide.
import { expect } from 'chai';
import { openPage, useSites } from '../support/pages.js';
import { filesOf } from '../support/docs.js';
import { startAndRead } from '../support/process.js';
import { shoot } from '../support/shoot.js';
import { install, useScratch } from '../support/vendor-project.js';

describe('the guides', function () {
  this.timeout(300_000);
  const sites = useSites();
  const scratch = useScratch();

  async function follow(guide) {
    const project = await scratch.init(guide, '--namespace', 'Acme');
    for (const [name, text] of filesOf(guide)) project.write(name, text);
    await install(project.folder);
    await project.build();
    const page = await openPage(sites.browser);
    await page.goto(
      await startAndRead(['node_modules/vite/bin/vite.js'], /http:\/\/localhost:\d+\//, { cwd: project.folder }),
    );
    return [page, page.frameLocator('iframe')];
  }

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
