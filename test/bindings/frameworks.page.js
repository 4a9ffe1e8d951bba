// The custom element in real frameworks, each with its own syntax for a property, an attribute and a listener.
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { expect } from 'chai';
import { build } from 'esbuild';
import { until } from '../support/common.js';
import { useSites, WIDGET } from '../support/pages.js';

const { compile } = createRequire(resolve('test/field/package.json'))('svelte/compiler');
const USER = `{ id: 7 }`;

// Each sets `setTheme`, and puts what it hears in `heard`.
const APPS = {
  Angular: `import '@angular/compiler';
    import { Component, CUSTOM_ELEMENTS_SCHEMA, provideZonelessChangeDetection, signal } from '@angular/core';
    import { bootstrapApplication } from '@angular/platform-browser';
    class App { theme = signal('light'); user = ${USER}; hear = hear; constructor() { window.setTheme = this.theme.set } }
    Component({ selector: 'main', schemas: [CUSTOM_ELEMENTS_SCHEMA], styles: 'p { margin: 0 }',
      template: '<acme-w [theme]="theme()" [user]="user" party-size="2" (acme-booked)="hear($event)">Loading</acme-w>' })(App);
    bootstrapApplication(App, { providers: [provideZonelessChangeDetection()] });`,
  Svelte: `${
    compile(
      `<script>let theme = $state('light'); window.setTheme = (next) => (theme = next);</script>
      <acme-w {theme} user={${USER}} party-size="2" onacme-booked={window.hear}>Loading</acme-w>`,
      { name: 'App' },
    ).js.code
  }
    import { mount } from 'svelte';
    mount(App, { target: main });`,
  Solid: `import { createSignal } from 'solid-js'; import html from 'solid-js/html'; import { render } from 'solid-js/web';
    const [theme, set] = createSignal('light');
    window.setTheme = set;
    render(() => html\`<acme-w theme=\${theme} user=\${${USER}} party-size="2" on:acme-booked=\${hear}>Loading</acme-w>\`, main);`,
  Lit: `import { html, render } from 'lit';
    (window.setTheme = (theme) => render(html\`<acme-w .theme=\${theme} .user=\${${USER}} party-size="2" @acme-booked=\${hear}>Loading</acme-w>\`, main))('light');`,
  React: `import { createRoot } from 'react-dom/client';
    const root = createRoot(main);
    (window.setTheme = (theme) => root.render(<acme-w theme={theme} user={${USER}} party-size="2" onacme-booked={hear}>Loading</acme-w>))('light');`,
};
const COMPONENT = `import { createRoot } from 'react-dom/client'; import { createComponent } from 'xdm-sdk/react';
  const Widget = createComponent(load, 'reviews');`;

describe('in a framework', () => {
  const sites = useSites();

  async function open(app, { isLate, known = ['theme', 'user', 'partySize'] } = {}) {
    const { outputFiles } = await build({
      stdin: {
        contents: `import { defineElement, loadSdk } from 'xdm-sdk/loader';
          const load = () => loadSdk({ namespace: 'Acme', src: '${sites.vendor}/sdk.js' });
          window.define = () => defineElement(load, 'reviews', 'acme-w', ${JSON.stringify(known)});
          window.heard = [];
          window.hear = ({ detail }) => heard.push(detail.data);
          ${isLate ? '' : 'window.define();'} ${app}`,
        loader: 'jsx',
        resolveDir: 'test/field',
      },
      alias: {
        'xdm-sdk/loader': './dist/loader.js',
        'xdm-sdk/react': './dist/react.js',
        react: './test/field/node_modules/react',
      },
      bundle: true,
      ignoreAnnotations: true,
      jsx: 'automatic',
      format: 'esm',
      write: false,
      logLevel: 'error',
    });
    sites.serve('/app.js', outputFiles[0].text);
    sites.serve('/widget', WIDGET);
    sites.serve(
      '/sdk.js',
      sites.sdk(`live: true, events: ['booked'], options: { theme: String, user: Object, partySize: Number }`),
    );
    return sites.open('<main id="main"></main><script type="module" src="/app.js"></script>');
  }

  const guestIn = (page) =>
    until(
      () => page.frames().find((frame) => frame.url().endsWith('/widget')),
      () => page.noise,
    );
  async function expectData(page, expected) {
    let data;
    const read = async () => (data = await (await guestIn(page)).evaluate('window.host?.data').catch(() => {}));
    await until(
      async () => (await read())?.theme === expected.theme,
      () => JSON.stringify([data, page.noise]),
    );
    expect(data).to.eql(expected);
  }

  for (const [name, app] of Object.entries(APPS)) {
    // Only a framework that asks the element for a name needs the list.
    for (const known of /Angular|Solid|Lit/.test(name) ? [undefined, []] : [undefined]) {
      it(`the element takes properties and attributes from ${name}, and tells it of events${known ? ', with no list of names' : ''}`, async () => {
        const page = await open(app, { known });
        await expectData(page, { theme: 'light', user: { id: 7 }, partySize: 2 });
        await page.evaluate(`void setTheme('dark')`);
        await expectData(page, { theme: 'dark', user: { id: 7 }, partySize: 2 });
        await (await guestIn(page)).evaluate(`host.publish('booked', 4)`);
        await page.waitForFunction('heard.length');
        expect([await page.evaluate('heard'), page.noise]).to.eql([[4], []]);
      });
    }
  }

  it('the element keeps the properties that were set before it was defined', async () => {
    const page = await open(APPS.Lit, { isLate: true });
    await page.evaluate('define()');
    await expectData(page, { theme: 'light', user: { id: 7 }, partySize: 2 });
  });

  it('the site is told of an object that React wrote as text, before the element was defined', async () => {
    const page = await open(APPS.React.replace('user=', 'options='), { isLate: true });
    await page.locator('acme-w').waitFor();
    await page.evaluate('define()');
    await until(
      () => page.noise.join().includes('"options" must be JSON, or a property'),
      () => page.noise,
    );
  });

  it('a property replaces the text that a server wrote for it, with no error while the page hydrates', async () => {
    const html = '<acme-w theme="light" user="[object Object]" options="[object Object]" partySize="[1]"></acme-w>';
    const page = await open(`main.innerHTML = '${html}';`, { isLate: true });
    const release = sites.holdSdk();
    await page.locator('acme-w').waitFor({ state: 'attached' });
    await page.evaluate('define()');
    await page.evaluate(`void Object.assign(main.firstChild, { user: ${USER}, options: {}, partySize: 2 })`);
    release();
    await expectData(page, { theme: 'light', user: { id: 7 }, partySize: 2 });
    expect(page.noise).to.eql([]);
  });

  for (const hasMounted of [false, true]) {
    it(`the element mounts in a frame's document${hasMounted ? ', after it has in the page' : ''}`, async () => {
      const page = await open(`window.element = Object.assign(document.createElement('acme-w'), { theme: 'light' })`);
      if (hasMounted) {
        await page.evaluate('main.append(element)');
        await expectData(page, { theme: 'light' });
      }
      await page.evaluate(`main.appendChild(document.createElement('iframe')).contentDocument.body.append(element)`);
      await page.waitForFunction('element.offsetHeight === 200');
      expect(page.noise).to.eql([]);
    });
  }

  it('a component mounts each time that its element is attached', async () => {
    const page = await open(
      `${COMPONENT} createRoot((window.popup = document.createElement('div'))).render(<Widget theme="light" />)`,
    );
    for (let times = 2; times--;) {
      await page.waitForFunction('window.Acme?._xdm.run');
      await page.evaluate('main.append(popup)');
      await page.waitForFunction('popup.offsetHeight === 200');
      await page.evaluate('popup.remove()');
      await page.waitForFunction(`!popup.querySelector('iframe')`);
    }
  });

  it('a component hears of each connection, in a list that is reordered', async () => {
    const page = await open(`${COMPONENT} const root = createRoot(main);
      (window.show = (keys) => root.render(keys.map((key) => key === 'it' ? <Widget key={key} onReady={() => heard.push(key)} /> : <p key={key} />)))(['it', 'a', 'b'])`);
    await page.waitForFunction('heard.length === 1');
    await page.evaluate(`show(['a', 'b', 'it'])`);
    await page.waitForFunction('heard.length === 2');
  });
});
