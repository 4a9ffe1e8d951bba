// From a packed tarball to a connected widget.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { shoot } from '../support/shoot.js';
import { openPage, useSites } from '../support/pages.js';
import { rejection, track, until } from '../support/common.js';
import { startAndRead } from '../support/process.js';
import { install, projectIn, run, useScratch } from '../support/vendor-project.js';

// In each template: a file that the booking form's button is in, and one of its scripts.
const TEMPLATES = {
  plain: { args: [], markup: 'booking.html', script: 'src/booking.ts' },
  react: { args: ['--template', 'React'], markup: 'src/BookingForm.tsx', script: 'src/BookingForm.tsx' },
};

describe('xdm-sdk init', function () {
  this.timeout(300_000);
  const sites = useSites();
  const scratch = useScratch();
  const bookingIn = (page) => page.frameLocator('iframe[title=Booking]');

  async function book(page, form = bookingIn(page)) {
    await form.getByLabel('Name').fill('Ada');
    await form.getByRole('button').click();
    await form.getByText('See you on Friday, Ada.').waitFor();
  }

  it('never writes into a folder that has files, and names bad usage', () => {
    const cases = [
      [['package', '--namespace', 'Other'], 1, 'package'],
      [['new', '--namespace', 'Other', '--from', 'missing.tgz'], 1, 'missing.tgz'],
      [['new', '--namespace', 'my-sdk'], 2, 'my-sdk'],
      [['new', '--namespace', 'Other', '--template', 'ember'], 2, 'plain or react'],
      [['new', '--from', '^0.4.0'], 2, 'not ours'],
      [['new', '--from', 'latest'], 2, 'not ours'],
      [['--namespace', 'Other'], 2, 'folder'],
    ];
    for (const [args, status, word] of cases) {
      const outcome = spawnSync('node', [scratch.cli, 'init', ...args], { cwd: scratch.folder, encoding: 'utf8' });
      expect([outcome.status, outcome.stderr.includes(word)], outcome.stderr).to.eql([status, true]);
    }
    expect(['new', 'package/src'].filter((name) => existsSync(join(scratch.folder, name)))).to.eql([]);
  });

  for (const [template, { args, markup, script }] of Object.entries(TEMPLATES)) {
    describe(`with the template ${template}`, () => {
      let project;

      before(async () => {
        const { folder } = await scratch.init(`Mÿ ${template}`, '--namespace', 'TableFor2', ...args);
        // As on a colleague's machine.
        project = projectIn(join(scratch.folder, 'package', `Moved ${template}`));
        renameSync(folder, project.folder);
        expect(project.read('package.json')).not.to.contain(scratch.folder);
        await install(project.folder);
        project.edit('src/sites.ts', "'http://localhost:*'", `'http://localhost:*', '${sites.shop}'`);
        project.edit('vite.config.ts', 'https://cdn.example.com/', `${sites.vendor}/v1`);
      });

      async function start() {
        const page = await openPage(sites.browser);
        const vite = ['node_modules/vite/bin/vite.js'];
        await page.goto(await startAndRead(vite, /http:\/\/localhost:\d+\//, { cwd: project.folder, stdio: 'pipe' }));
        return page;
      }

      it('serves a test site with an event, a theme switch and a signed-in chat', async () => {
        const page = await start();
        await page.check('#dark');
        await bookingIn(page).locator('html.dark').waitFor();
        await book(page);
        await page.getByText('The site heard: Ada, Friday.').waitFor();
        await page.check('#signed-in');
        await page.getByRole('button', { name: 'Chat' }).click();
        const chat = page.frameLocator('dialog iframe');
        await chat.getByText('Hello, Ada.').waitFor();
        await chat.getByLabel('Message').fill('Any tables?');
        await chat.getByRole('button').click();
        await chat.getByRole('log').getByText('Any tables?').waitFor();
        await shoot(page, `scaffold ${template}`);
        expect([new URL(page.frames()[1].url()).hostname, page.noise]).to.eql(['127.0.0.1', []]);
      });

      it('passes its own unit test', async () => {
        expect(await run(project.folder, 'npm', 'test')).to.match(/Tests +1 passed/);
      });

      it('keeps what was typed through a failure and a slow send, and never sends twice', async () => {
        track(
          project.edit(
            'src/server.ts',
            'new Promise((resolve) => setTimeout(resolve, 100, what))',
            'new Promise((resolve, reject) => ((self as any).requests ??= []).push({ what, resolve, reject }))',
          ),
        );
        const page = await start();
        const [booking, chat] = [bookingIn(page), page.frameLocator('dialog iframe')];
        const settle = (form, how) =>
          until(() =>
            form.locator('body').evaluate((_, how) => self.requests?.length === 1 && !self.requests.pop()[how](), how),
          );
        await booking.getByLabel('Name').fill('Ada');
        await booking.getByRole('button').dblclick();
        await settle(booking, 'reject');
        await booking.getByText('could not be booked').waitFor();
        expect(await booking.getByLabel('Name').inputValue()).to.equal('Ada');
        await booking.getByRole('button').click();
        await booking.getByLabel('Name').fill('Grace');
        await settle(booking, 'resolve');
        await booking.getByText('See you on').waitFor();
        expect(await booking.getByLabel('Name').inputValue()).to.equal('Grace');

        await page.getByRole('button', { name: 'Chat' }).click();
        const field = chat.getByLabel('Message');
        for (let number = 0; number < 12; number++) {
          await field.fill(`Message ${number}`);
          await chat.getByRole('button').dblclick();
          await field.fill('Typing on');
          await field.press('Enter');
          await settle(chat, 'resolve');
        }
        const [last, log] = [
          await chat.getByText('Message 11').boundingBox(),
          await chat.getByRole('log').boundingBox(),
        ];
        expect([await field.inputValue(), last.y + last.height <= log.y + log.height]).to.eql(['Typing on', true]);

        await page.evaluate(
          `TableFor2('configure', { user: { id: '7', name: 'Ada' }, getToken: () => Promise.reject(new Error('Expired')) })`,
        );
        await chat.getByText('Hello, Ada.').waitFor();
        await field.press('Enter');
        await chat.getByText('could not be sent').waitFor();
        expect([await field.inputValue(), await chat.getByText('Message 11').count()]).to.eql(['Typing on', 1]);
      });

      it('reloads what changes, keeps the link, and shows a syntax error in the page', async () => {
        const page = await start();
        await bookingIn(page).getByLabel('Name').fill('Draft');
        await page.evaluate('isSameLoad = true');
        track(project.edit(markup, '>Book<', '>Reserve<'));
        await bookingIn(page).getByText('Reserve').waitFor();
        expect(await bookingIn(page).getByLabel('Name').inputValue()).to.equal(template === 'react' ? 'Draft' : '');
        await book(page);
        await page.getByText('The site heard').waitFor();
        expect(await page.evaluate('isSameLoad')).to.equal(true);

        for (const file of [script, 'src/sdk.ts']) {
          const mend = track(project.edit(file, 'import {', 'import {{'));
          await page.getByRole('alert').getByText(file).waitFor();
          await shoot(page, `scaffold ${template} error`);
          mend();
          await page.getByRole('alert').waitFor({ state: 'hidden' });
          await bookingIn(page).getByText('Reserve').waitFor();
        }
        track(project.edit('src/sdk.ts', 'launcher()', "launcher({ label: 'Ask us' })"));
        await page.getByRole('button', { name: 'Ask us' }).waitFor();
      });

      it("builds files that work on a customer's site, pasted as its instructions say", async () => {
        track(project.edit('src/sdk.ts', 'launcher()', "launcher({ label: 'Café 💬' })"));
        expect(await project.build()).to.match(/dist\/sdk\.js +[\d.]+ kB/);
        expect(project.read('dist/sdk.js')).to.match(/^[\n -~]+$/);
        project.upload(sites, '/v1');
        const instructions = await openPage(sites.browser);
        await instructions.goto(`${sites.vendor}/v1/install.html`);
        await shoot(instructions, 'instructions');
        const pasted = await instructions.locator('pre').allTextContents();
        const forPosts = pasted.pop();
        expect(pasted[0]).to.equal(project.read('dist/snippet.txt').trim());

        const page = await sites.open(pasted.join(''));
        await Promise.all([page.waitForEvent('console', (message) => message.text().includes('Ada')), book(page)]);
        await page.getByRole('link', { name: 'Chat' }).click();
        await page.frameLocator('dialog iframe').getByText('Hello, YOUR_USER_NAME.').waitFor();
        await page.getByRole('button', { name: 'Sign out' }).click();
        await page.getByRole('link', { name: 'Chat' }).click();
        await page.frameLocator('dialog iframe').getByText('Hello.').waitFor();
        expect([await page.getByRole('button', { name: 'Café 💬' }).count(), page.noise]).to.eql([1, []]);

        await book(await sites.open(forPosts));
        // WordPress removes the tags that an author may not post, and keeps the text between them.
        const post = await sites.open(forPosts.replace(/<\/?(script|iframe)[^>]*>/g, ''));
        expect(await post.innerText('body')).to.equal('Booking');
        await post.getByRole('link').click();
        await book(post, post);
        expect(post.noise).to.eql([]);

        sites.serve(
          '/elsewhere',
          `<iframe title="Booking" src="${sites.vendor}/v1/booking.html"></iframe><script>
          addEventListener('load', () => new xdm.Rpc({ iframe: document.querySelector('iframe') }))</script><script src="/dist/xdm.host.min.js"></script>`,
        );
        await page.goto(`${sites.shop.replace('shop', 'other')}/elsewhere`);
        await bookingIn(page).getByText('not available').waitFor();
        expect(await bookingIn(page).getByRole('button').isDisabled()).to.equal(true);
      });

      if (template === 'react') return;

      it('builds a package that npm would publish, and that installs beside React 17 and Vue 2', async () => {
        await project.build();
        const folder = join(project.folder, 'dist-package');
        expect(await run('.', 'npx', 'publint', 'run', folder, '--strict')).to.contain('All good');
        // It exits with an error if it finds a problem.
        await run('.', 'npx', 'attw', '--pack', folder, '--profile', 'esm-only');
        const packed = (await run(folder, 'npm', 'pack', '--silent')).trim();
        const app = join(project.folder, 'dist-package/old-app');
        cpSync(join(folder, packed), join(app, packed));
        projectIn(app).write('package.json', '{ "dependencies": { "react": "17", "vue": "2.6" } }');
        await install(app, packed, scratch.tarball);
        const program = `import { TableFor2 } from 'my-plain'; import 'my-plain/elements'; import { fakeSdk } from 'my-plain/testing';
 await TableFor2('ready').catch(({ code }) => console.log(code));
 const fake = fakeSdk(); await TableFor2('configure', {}); console.log(fake.commands[0][0])`;
        expect(await run(app, 'node', '--input-type=module', '-e', program)).to.equal('LOAD_FAILED\nconfigure\n');
      });

      it("gives a customer's compiler the contract, through an alias of the vendor's", async () => {
        track(project.edit('tsconfig.json', '"strict"', '"paths": { "@/*": ["./src/*"] }, "strict"'));
        track(project.edit('src/sdk.ts', "ChatWidget } from './contracts'", "ChatWidget } from '@/contracts'"));
        await project.build();
        project.write(
          'dist-package/customer.ts',
          `import { TableFor2, type Booking } from 'my-plain';
          import 'my-plain/elements';
          addEventListener('tablefor2:booked', ({ detail }) => detail.data satisfies Booking);
          document.createElement('tablefor2-booking').options = { theme: 'dark' };
          // @ts-expect-error
          TableFor2('mount', 'booking', '#box', { theme: 'purple' });`,
        );
        const flags = '--ignoreConfig --strict --noEmit --module nodenext dist-package/customer.ts';
        expect(await run(project.folder, 'npx', 'tsc', ...flags.split(' '))).to.equal('');
      });

      /** Writes files until the test ends. */
      function add(files) {
        for (const [name, text] of Object.entries(files)) {
          const path = join(project.folder, name);
          mkdirSync(dirname(path), { recursive: true });
          writeFileSync(path, text);
          track(() => rmSync(path));
        }
      }

      const filesIn = (folder) =>
        readdirSync(join(project.folder, folder), { recursive: true }).filter((name) => /\.\w+$/.test(name));

      it('publishes only the types that the contract uses', async () => {
        add({
          'server/db.ts': `import type { Plugin } from 'vite';
            import type Ts from 'typescript';
            import type * as ts from 'typescript';
            export const PASSWORD = 'secret';
            export interface Table { seats: Seats; kind?: Ts.SyntaxKind | ts.ScriptKind }
            type Seats = 2 | 4;
            export interface Internal { secretColumn: Plugin }
            declare global { var secretGlobal: 'secret' }`,
        });
        track(project.edit('src/contracts.ts', 'day: string;', `day: string; table?: import('../server/db').Table;`));
        track(
          project.edit(
            'src/contracts.ts',
            'export interface Booking ',
            `export const KEY = 'secret'; export interface Booking `,
          ),
        );
        await project.build();
        expect(
          filesIn('dist-package').filter(
            (name) => /^types.[^x]/.test(name) && /secret/.test(project.read(`dist-package/${name}`)),
          ),
        ).to.eql([]);
        expect(project.read('dist-package/types/vendor.d.ts')).to.contain('Seats = 2 | 4');
        expect(project.read('dist-package/types/vendor.d.ts')).to.contain('import Ts ').and.contain('* as ts ');
        expect(JSON.parse(project.read('dist-package/package.json')).dependencies).to.have.keys('typescript');
      });

      it("builds Vite's input, or else the pages that git does not ignore", async () => {
        const pages = async () =>
          (await project.build()) &&
          filesIn('dist')
            .filter((name) => name.endsWith('.html'))
            .sort();
        const OURS = ['booking.html', 'chat.html', 'install.html'];
        const page = '<!doctype html>';
        add({
          'playwright-report/index.html': page,
          'admin.html': page,
          'notes/.gitignore': '*',
          'notes/a.html': page,
        });
        track(project.edit('.gitignore', 'dist/', 'dist/\nplaywright-report/'));
        expect(await pages()).to.eql(['admin.html', ...OURS]);

        await run(project.folder, 'git', 'init');
        track(() => rmSync(join(project.folder, '.git'), { recursive: true }));
        const undo = project.edit('vite.config.ts', 'plugins:', `input: ['booking.html', 'chat.html'], plugins:`);
        expect(await pages().finally(undo)).to.eql(OURS);
        add({ '.git/info/exclude': 'admin.html' });
        expect(await pages()).to.eql(OURS);
        expect(await run(project.folder, 'git', 'check-ignore', '.env.local', '.env')).to.equal('.env.local\n.env\n');
      });

      it('builds a widget that is spread from another', async () => {
        track(
          project.edit(
            'src/sdk.ts',
            '{ booking, chat }',
            '{ booking, chat, popup: { ...booking, display: launcher() } }',
          ),
        );
        await project.build();
        expect(project.read('dist-package/react.d.ts')).to.contain('Popup');
      });

      it('names what stops a build', async () => {
        const faults = [
          ['vite.config.ts', `${sites.vendor}/v1`, '/v1/', 'Set "base"'],
          ['vite.config.ts', 'xdmSdk()', "xdmSdk({ definition: 'src/none.ts' })", 'There is no'],
          ['src/sdk.ts', 'export default', 'export const definition =', 'default export'],
          ['src/sdk.ts', "'chat.html'", 'location.href', 'only inside functions'],
          ['src/sdk.ts', "'chat.html'", "() => '/chta.html?a'", 'chta.html, which is not a page'],
          ['src/sdk.ts', 'launcher()', 'launcher({ round: 1 })', '"launcher.round"'],
          ['src/sdk.ts', 'theme: String', 'theme: String, day: Date', '"widgets.booking.options.day"'],
          ['src/sdk.ts', 'live: true', 'lvie: true', '"live"'],
          ['vite.config.ts', 'xdmSdk()', "xdmSdk({ packagename: 'a' })", '"packageName"'],
        ];
        for (const [file, from, to, words] of faults) {
          const undo = project.edit(file, from, to);
          const error = await rejection(run(project.folder, 'npx', 'vite', 'build')).finally(undo);
          expect(error.message).to.contain(words);
        }
      });
    });
  }
});
