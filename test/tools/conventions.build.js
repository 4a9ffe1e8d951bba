// The plugin in projects that are laid out in other ways, and under Vite's other commands.
import { existsSync, mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { expect } from 'chai';
import { rejection, track, until } from '../support/common.js';
import { startAndRead } from '../support/process.js';
import { projectIn, run } from '../support/vendor-project.js';

const VITE = resolve('node_modules/vite/bin/vite.js');
const TSC = resolve('node_modules/typescript/bin/tsc');
const BASE = 'https://cdn.acme.example/v2/';
const config = (more = '', plugins = '') =>
  `import { xdmSdk } from 'xdm-sdk/vite'; export default { base: '${BASE}', plugins: [${plugins} xdmSdk()], ${more} };`;
const definition = (
  head = '',
  widget = '',
  contract = 'unknown',
) => `import type { WidgetDefinition } from 'xdm-sdk/lazy'; ${head}
  const booking: WidgetDefinition<${contract}> = { remote: 'widget.html', ${widget} };
  export default { namespace: 'Acme', widgets: { booking } };`;
const CONTRACT = `export interface Booking { options: { theme?: 'light' | 'dark' }; events: { booked: { table: number } }; result: { paid: true } }`;

describe('the plugin', function () {
  this.timeout(200_000);

  /** `links` are packages of its own, as a workspace installs them. */
  function create(files, links = {}) {
    const folder = resolve(`.build/conventions-${process.pid}`);
    const manifest = {
      name: '@acme/widgets',
      version: '2.4.0',
      type: 'module',
      dependencies: Object.fromEntries(Object.keys(links).map((name) => [name, 'workspace:*'])),
    };
    const all = {
      'package.json': JSON.stringify(manifest),
      'tsconfig.json': '{}',
      'vite.config.js': config(),
      'widget.html': '<p>Hello',
      'src/sdk.ts': definition(),
      ...files,
    };
    track(() => rmSync(folder, { recursive: true }));
    for (const [name, text] of Object.entries(all)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), text);
    }
    mkdirSync(join(folder, 'node_modules'));
    for (const [name, target] of Object.entries({ 'xdm-sdk': resolve('.'), ...links }))
      symlinkSync(resolve(folder, target), join(folder, 'node_modules', name));
    return { ...projectIn(folder), vite: (...args) => run(folder, 'node', VITE, ...args) };
  }

  it('types the package through an alias in tsconfig.app.json, for each framework', async () => {
    const frameworks = Object.fromEntries(
      ['solid-js', 'svelte'].map((name) => [name, resolve('test/field/node_modules', name)]),
    );
    const project = create(
      {
        'tsconfig.json': '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }',
        'tsconfig.app.json':
          '{ "compilerOptions": { "moduleResolution": "bundler", "module": "esnext", "paths": { "@/*": ["./src/*"] } }, "include": ["src"] }',
        'src/contract.ts': CONTRACT,
        'src/sdk.ts': definition(`import type { Booking } from '@/contract';`, `events: ['booked']`, 'Booking'),
      },
      frameworks,
    );
    await project.vite('build');
    project.write(
      'customer.ts',
      `import { Acme } from './dist-package/index.js'; import './dist-package/elements.js';
      import type { JSX as React } from 'react'; import type { JSX as Solid } from 'solid-js'; import type { SvelteHTMLElements } from 'svelte/elements';
      Acme('run', 'booking').then(({ result }) => result?.paid satisfies true | undefined);
      document.createElement('acme-booking').addEventListener('acme-booked', ({ detail }) => detail.data.table satisfies number);
      const react: React.IntrinsicElements['acme-booking'] = { className: 'a', theme: 'dark', 'onacme-booked': ({ detail }) => detail.data.table };
      const solid: Solid.IntrinsicElements['acme-booking'] = { class: 'a', 'prop:theme': 'dark', 'on:acme-booked': ({ detail }) => detail.data.table };
      const svelte: SvelteHTMLElements['acme-booking'] = { class: 'a', theme: 'dark', 'onacme-booked': ({ detail }) => detail.data.table };
      // @ts-expect-error
      react.theme = 'purple';
      // @ts-expect-error
      solid['prop:theme'] = 'purple';
      // @ts-expect-error
      svelte.theme = 'purple';
      // @ts-expect-error
      document.createElement('acme-booking').theme = 'purple';`,
    );
    expect(
      await run(
        project.folder,
        'node',
        TSC,
        ...'--ignoreConfig --strict --noEmit --skipLibCheck --module preserve customer.ts'.split(' '),
      ),
    ).to.equal('');
  });

  it('names a type that it cannot find', async () => {
    const project = create({ 'src/sdk.ts': definition(`import type { Booking } from '~/contract';`, '', 'Booking') });
    expect((await rejection(project.vite('build'))).message).to.contain('"~/contract", which TypeScript cannot find');
  });

  it("inlines the types of a workspace's package", async () => {
    const project = create(
      {
        'shared/package.json': '{ "name": "shared", "private": true, "exports": "./index.ts" }',
        'shared/index.ts': `${CONTRACT} export const PASSWORD = 'secret';`,
        'src/sdk.ts': definition(`import type { Booking } from 'shared';`, '', 'Booking'),
      },
      { shared: 'shared' },
    );
    await project.vite('build');
    expect(project.read('dist-package/types/vendor.d.ts'))
      .to.contain('table: number')
      .and.not.match(/shared|secret/);
    expect(JSON.parse(project.read('dist-package/package.json')).dependencies).to.eql({});
  });

  it("keeps the project's name and version under another root", async () => {
    const project = create({
      'vite.config.js': config(`root: 'web'`),
      'web/widget.html': '<p>Hello',
      'web/src/sdk.ts': definition(),
    });
    await project.vite('build');
    expect(JSON.parse(project.read('web/dist-package/package.json'))).to.include({
      name: '@acme/widgets',
      version: '2.4.0',
    });
  });

  it("gives the definition the project's base, environment, assets and plugins", async () => {
    const project = create({
      '.env': 'VITE_TITLE=From the environment',
      'vite.config.js': config('', `{ name: 'own', transform: (code) => code.replace('WORD', 'From a plugin') },`),
      'src/icon.svg': `<svg>${' '.repeat(5000)}</svg>`,
      'src/sdk.ts': definition(
        '',
        `data: { base: import.meta.env.BASE_URL + 'here', title: import.meta.env.VITE_TITLE, word: 'WORD', icon: new URL('icon.svg', import.meta.url).href }`,
      ),
    });
    await project.vite('build');
    const [icon] = readdirSync(join(project.folder, 'dist/assets')).filter((name) => name.startsWith('icon'));
    for (const text of [`${BASE}here`, 'From the environment', 'From a plugin', `${BASE}assets/${icon}`])
      expect(project.read('dist/sdk.js')).to.contain(text);
  });

  it('refuses a style sheet in the definition by name', async () => {
    const project = create({ 'src/looks.css': 'p { color: red }', 'src/sdk.ts': definition(`import './looks.css';`) });
    expect((await rejection(project.vite('build'))).message).to.contain('looks.css, which would restyle');
  });

  it('builds again under --watch when a file of the definition changes', async () => {
    const project = create({
      'src/title.ts': `export default 'First title'`,
      'src/sdk.ts': definition(`import title from './title';`, 'props: { title }'),
    });
    await startAndRead([VITE, 'build', '--watch'], /built in/, { cwd: project.folder });
    project.write('src/title.ts', `export default 'Second title'`);
    await until(
      () => existsSync(join(project.folder, 'dist/sdk.js')) && project.read('dist/sdk.js').includes('Second title'),
      undefined,
      60_000,
    );
  });

  it('stays out of a build for a server', async () => {
    const project = create({ 'src/server.ts': 'export const port: number = 1' });
    await project.vite('build', '--ssr', 'src/server.ts');
    expect(readdirSync(join(project.folder, 'dist'))).to.eql(['server.js']);
  });

  it('prints and serves the address that --host gives', async function () {
    // Linux has all of 127.0.0.0/8.
    if (!networkInterfaces().lo) return this.skip();
    const url = await startAndRead([VITE, '--host', '127.0.0.2'], /(?<=Test site: +)\S+(?=\n)/, {
      cwd: create({}).folder,
    });
    expect(new URL(url).hostname).to.equal('127.0.0.2');
    expect(await (await fetch(url)).text()).to.contain(`${url}v2/sdk.js`);
    expect(await (await fetch(`${url}v2/sdk.js`)).text()).to.contain(`${url}v2/engine-`);
  });
});
