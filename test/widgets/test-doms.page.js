// Customers test their pages in these, where much of a browser is missing. As under Jest, only the window's own globals exist.
import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { build } from 'esbuild';
import { JSDOM, VirtualConsole, Window } from '../field/packages.js';
import { track, until } from '../support/common.js';

const URL = 'https://shop.test/';
const REMOTE = 'https://vendor.test/widget';

// Each gives a window that loads nothing, and puts what it would print in `noise`.
const DOMS = {
  jsdom(noise) {
    const virtualConsole = new VirtualConsole();
    for (const level of ['error', 'warn', 'jsdomError'])
      virtualConsole.on(level, (...args) => noise.push(args.join(' ')));
    const { window } = new JSDOM('<!doctype html>', { url: URL, runScripts: 'outside-only', virtualConsole });
    track(() => window.close());
    return window;
  },
  'happy-dom'(noise) {
    const record = (...args) => noise.push(args.join(' '));
    const fetch = { interceptor: { beforeAsyncRequest: ({ window }) => new window.Response('') } };
    const window = new Window({
      url: URL,
      console: { ...console, error: record, warn: record },
      settings: { fetch, enableIframePageLoading: true },
    });
    track(() => window.happyDOM.close());
    return window;
  },
};

const ENTRIES = Object.keys(JSON.parse(readFileSync('package.json')).exports)
  // The plugin runs in a build, and not in a page.
  .filter((entry) => entry !== './vite')
  .filter((path) => !path.slice(1).includes('.'))
  .map((path) => path.slice(2) || 'index');

for (const [name, createWindow] of Object.entries(DOMS)) {
  describe(`in ${name}`, () => {
    let noise;
    let window;

    /** Runs a module in a page that has `body`. */
    async function run(body, contents) {
      const { outputFiles } = await build({
        stdin: { contents, loader: 'jsx', resolveDir: 'test/field' },
        alias: {
          ...Object.fromEntries(ENTRIES.map((entry) => [`xdm-sdk/${entry}`, `./dist/${entry}.js`])),
          ...Object.fromEntries(['react', 'vue'].map((peer) => [peer, `./test/field/node_modules/${peer}`])),
        },
        define: {
          __VUE_OPTIONS_API__: 'true',
          __VUE_PROD_DEVTOOLS__: 'false',
          __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: 'false',
        },
        bundle: true,
        jsx: 'automatic',
        write: false,
      });
      window = createWindow((noise = []));
      window.document.body.innerHTML = body;
      window.eval(outputFiles[0].text);
    }

    const read = (source) => JSON.parse(window.eval(`JSON.stringify(${source})`) ?? 'null');
    const reaches = (source) =>
      until(
        () => read(source),
        () => `${source} ${noise}`,
      );
    afterEach(() => expect(noise.join('\n')).to.equal(''));

    it('every entry imports', async () => {
      await run('', `window.entries = [${ENTRIES.map((entry) => `require('xdm-sdk/${entry}')`)}]`);
      expect(read('entries.filter((entry) => Object.keys(entry).length).length')).to.equal(ENTRIES.length);
    });

    const CONFIGS = [
      `data: { when: new Date(), onBooked() {} }, props: { height: 400, style: { marginTop: 4, opacity: 0.5 } }`,
      `lazy: 'visible'`,
      `props: { loading: 'lazy', sandbox: 'allow-scripts' }, allowScroll: true, allowViewport: true`,
    ];
    for (const config of CONFIGS) {
      it(`a host with ${config} is connecting`, async () => {
        await run(
          '<div id="box"></div>',
          `import { Rpc } from 'xdm-sdk/index'; window.rpc = new Rpc({ remote: '${REMOTE}', container: '#box', ${config} });
          rpc.notify('greet', [new Date()]); rpc.update({ theme: 'dark' })`,
        );
        expect(read('[rpc.state, rpc.destroy() ?? rpc.state]')).to.eql(['connecting', 'closed']);
      });
    }

    it('a guest has no host', async () => {
      await run(
        '',
        `import { Rpc } from 'xdm-sdk/guest'; new Rpc({ autoResize: true }).ready.catch((error) => (window.failure = error.code))`,
      );
      await reaches(`window.failure === 'NO_HOST'`);
    });

    it('the scripts run, with a classic host', async () => {
      await run('<div id="box"></div>', '');
      for (const script of ['min', 'host.min', 'display.min']) {
        window.eval(readFileSync(`dist/xdm.${script}.js`, 'utf8'));
        const api = script === 'min' ? '{ remote: {}, local: {} }' : '{}';
        expect(
          read(`new xdm.Rpc({ remote: '${REMOTE}', container: 'box', props: { id: 'a' } }, ${api}).state`),
        ).to.equal('connecting');
      }
    });

    for (const extra of ['', 'shadow: true', 'props: { height: 300 }']) {
      it(`defineSdk leaves the fallback ${extra}`, async () => {
        await run(
          '<div id="box" data-acme-widget="it" data-id="7">Read <a href="/">reviews</a></div><input>',
          `import { defineSdk } from 'xdm-sdk/host'; defineSdk({ namespace: 'Acme', widgets: { it: { remote: '${REMOTE}', ${extra} } } });
          window.box = document.getElementById('box'); document.querySelector('input').focus()`,
        );
        await reaches(`!!(box.shadowRoot ?? box).querySelector('iframe')`);
        expect(read('box.textContent')).to.equal('Read reviews');
        await window.eval(`Acme('unmount', box)`);
        expect(read('box.innerHTML')).to.equal('Read <a href="/">reviews</a>');
      });
    }

    for (const display of ['modal()', 'drawer({ topLayer: false })', 'launcher()']) {
      it(`${display} opens and closes`, async () => {
        await run(
          '<button data-acme-open="it">Open</button>',
          `import { defineSdk } from 'xdm-sdk/host'; import * as displays from 'xdm-sdk/display';
          defineSdk({ namespace: 'Acme', widgets: { it: { remote: '${REMOTE}', display: displays.${display} } } });
          window.events = [];
          for (const type of ['open', 'close']) document.addEventListener('acme:' + type, () => events.push(type));
          document.querySelector('button').click();
          window.part = (name) => document.querySelector('[data-acme-overlay]').shadowRoot.querySelector('[part=' + name + ']');`,
        );
        await reaches(`part('dialog').open && part('message').textContent === 'Loading…'`);
        window.eval(`part('close').click()`);
        expect(read(`[events, part('dialog').open]`)).to.eql([['open', 'close'], false]);
      });
    }

    it('a window can be closed under an open overlay', async () => {
      await run(
        '<p>A shop</p>',
        `import { defineSdk } from 'xdm-sdk/host'; import { modal } from 'xdm-sdk/display';
        defineSdk({ namespace: 'Acme', widgets: { it: { remote: '${REMOTE}', display: modal() } } })('open', 'it');`,
      );
      await reaches(`!!document.querySelector('[data-acme-overlay]')`);
      window.close();
      await new Promise(setImmediate);
      expect(noise).to.eql([]);
    });

    const APPS = {
      React: `import { createRoot } from 'react-dom/client'; import { Widget } from 'xdm-sdk/react';
        const root = createRoot(document.querySelector('main'));
        root.render(<Widget remote="${REMOTE}" data={{ id: 7 }}>Loading</Widget>);
        window.unmount = () => root.unmount();`,
      Vue: `import { createApp, h } from 'vue'; import { Widget } from 'xdm-sdk/vue';
        const app = createApp(() => h(Widget, { remote: '${REMOTE}', data: { id: 7 } }, () => 'Loading'));
        app.mount('main');
        window.unmount = () => app.unmount();`,
    };
    for (const [framework, app] of Object.entries(APPS)) {
      it(`the ${framework} component shows its fallback`, async () => {
        await run('<main></main>', app);
        await reaches(`!!document.querySelector('iframe')`);
        expect(read('document.body.textContent')).to.equal('Loading');
        expect(read(`unmount() ?? document.querySelectorAll('iframe').length`)).to.equal(0);
      });
    }
  });
}
