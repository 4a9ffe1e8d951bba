// ENGINES=Chromium,Firefox,WebKit chooses the engines. SHOTS=folder keeps a picture of each test's end.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { WebSocketServer } from 'ws';
import { createSnippet } from '../../dist/loader.js';
import { until } from './common.js';
import { startSite } from './server.js';
import { ENGINES, startBrowser } from './engines.js';

const LONGEST_START = 50_000;

/** Runs in each page, and evaluates what the test sends. `find` looks into open shadow roots, step by step. */
function answerTests(url) {
  const socket = new WebSocket(url);
  window.find = (path) =>
    path.split(' >> ').reduce((found, step) => (found?.shadowRoot ?? found)?.querySelector(step), document);
  socket.onmessage = async ({ data }) => {
    const [id, source] = JSON.parse(data);
    try {
      socket.send(JSON.stringify({ id, value: await (0, eval)(source) }));
    } catch (error) {
      socket.send(JSON.stringify({ id, error: `${error}` }));
    }
  };
}

async function createVisitor(engine, server, sockets) {
  const pages = new Map();
  const answers = new Map();
  let visit = 0;
  let lastId = 0;
  let browser;
  // Of the page's top left corner on the screen.
  let corner = [0, 0];
  const moveTo = (x, y) => ['mousemove', corner[0] + x, corner[1] + y];

  sockets.on('connection', (socket, { url }) => {
    pages.set(url, socket);
    socket.on('close', () => pages.get(url) === socket && pages.delete(url));
    socket.on('message', (text) => {
      const answer = JSON.parse(text);
      answers.get(answer.id)?.(answer);
    });
  });

  const socketOf = (name) =>
    until(
      () => pages.get(`/${visit}/${name}`),
      () => `the page "${name}" loads`,
    );

  /** The latest page of this visit that was served as `name`. */
  function pageNamed(name) {
    async function run(source) {
      const socket = await socketOf(name);
      socket.send(JSON.stringify([++lastId, source]));
      const { value, error } = await new Promise((resolve) => answers.set(lastId, resolve));
      if (error) throw new Error(`${error} in ${source}`);
      return value;
    }

    return {
      run,
      /** Waits until `source` gives `expected`. */
      async reaches(source, expected = true) {
        let actual;
        const read = async () => (actual = JSON.stringify(await run(source).catch(String)));
        await until(
          async () => (await read()) === JSON.stringify(expected),
          () => `${source} is ${actual}, not ${JSON.stringify(expected)}`,
        );
      },
      boxOf: (path) => run(`find(${JSON.stringify(path)}).getBoundingClientRect().toJSON()`),
      /** Lets the page draw, so that what input set off has shown. */
      frames: (count = 10) =>
        run(`(async () => { for (let n = ${count}; n--; ) await new Promise(requestAnimationFrame) })()`),
    };
  }

  function serve(path, body, type) {
    const headers = { 'content-type': type, 'cache-control': 'no-store', 'access-control-allow-origin': '*' };
    server.routes.set(path, (response) => response.writeHead(200, headers).end(body()));
  }

  const visitor = {
    shopSite: `http://localhost:${server.port}`,
    vendor: `http://127.0.0.1:${server.port}`,
    shop: pageNamed('shop'),
    guest: pageNamed('guest'),
    /** Keys have the names that X gives them, such as `Return`. */
    press: (key) => browser.xdotool('key', key),
    type: (text) => browser.xdotool('type', text),
    /** Turns the wheel down by a few notches. */
    wheel: (x, y) => browser.xdotool(...moveTo(x, y), 'click', '--repeat', 3, '--delay', 10, 5),
    /** Turns the wheel until `page` has scrolled. A browser keeps a wheel on its first target until the pointer moves. */
    wheelUntilScrolled(page, x, y) {
      let turns = 0;
      return until(
        async () => (await page.run('scrollY')) > 0 || void (await visitor.wheel(x + (turns++ % 2) * 30, y)),
      );
    },
    clickAt: (x, y) => browser.xdotool(...moveTo(x, y), 'click', '--delay', 0, 1),
    screenshot: () => PNG.sync.write(browser.screen()),
    close: () => browser.close(),
    /** The script that lets a test into a page. */
    agent: (name) => `<script>(${answerTests})('ws://127.0.0.1:${sockets.address().port}/${visit}/${name}')</script>`,
    /** Gives the page's URL on the vendor's site. */
    servePage(name, html) {
      serve(`/${name}`, () => `<!doctype html>${visitor.agent(name)}${html}`, 'text/html; charset=utf-8');
      return `${visitor.vendor}/${name}`;
    },
    /** `config` is source text. */
    serveGuest: (body, config = '{ autoResize: true }', script = 'dist/xdm.guest.min.js') =>
      visitor.servePage(
        'guest',
        `<body style="margin:0">${body}<script src="/${script}"></script><script>host = new xdm.Rpc({ acl: '*', ...${config} })</script>`,
      ),
    /** Serves the vendor's script, with one widget named `it` that has the keys in `source`. Gives its snippet. */
    snippet(source = '') {
      const library = ['host', 'display'].map((role) => readFileSync(`dist/xdm.${role}.min.js`)).join('');
      const widgets = `{ it: { remote: '${visitor.vendor}/guest', ${source} } }`;
      serve('/sdk.js', () => `${library}xdm.defineSdk({ namespace: 'Acme', widgets: ${widgets} })`, 'text/javascript');
      return createSnippet({ namespace: 'Acme', src: `${visitor.vendor}/sdk.js` });
    },
    /** As `snippet`, in the lazy form. */
    lazySnippet(source, isPinned) {
      const hash = createHash('sha384').update(readFileSync('dist/xdm.engine.min.js')).digest('base64');
      const engine = JSON.stringify({ src: '/dist/xdm.engine.min.js', integrity: isPinned ? `sha384-${hash}` : '' });
      const definition = `{ namespace: 'Acme', engine: ${engine}, widgets: { it: { remote: '${visitor.vendor}/guest', ${source} } } }`;
      serve('/sdk.js', () => `${readFileSync('dist/xdm.lazy.min.js')}xdm.defineSdk(${definition})`, 'text/javascript');
      return createSnippet({ namespace: 'Acme', src: `${visitor.vendor}/sdk.js` });
    },
    async open(html) {
      visitor.servePage('shop', html);
      const socket = await socketOf('shop');
      // The page may leave before it answers.
      socket.send(JSON.stringify([++lastId, `location.replace('/shop?${++visit}')`]));
      await visitor.shop.reaches(`document.readyState !== 'loading'`);
    },
    /** Clicks the middle of an element of the shop. With `inGuest`, that is the frame, and this the element in it. */
    async click(path, inGuest) {
      const [page, target] = inGuest ? [visitor.guest, inGuest] : [visitor.shop, path];
      let moves = 0;
      // Browsers route input by what they last drew, so the pointer moves until its target has it.
      await until(
        async () => {
          const frame = inGuest ? await visitor.shop.boxOf(path) : { x: 0, y: 0 };
          const { x, y, width, height } = await page.boxOf(target);
          const point = [frame.x + x + width / 2 + (moves++ % 2), frame.y + y + height / 2].map(Math.round);
          await page.run(
            `hovered = null, void addEventListener('mousemove', (event) => (hovered = event.composedPath()), { capture: true, once: true })`,
          );
          await browser.xdotool(...moveTo(...point));
          await page.frames(2);
          return page.run(`hovered?.includes(find(${JSON.stringify(target)}))`);
        },
        () => `the pointer reaches ${target}`,
      );
      await browser.xdotool('click', '--delay', 0, 1);
    },
    /** Waits until an element of the shop has the focus. The browser sends keys to the guest until it tells it so. */
    async keysGoTo(path) {
      await visitor.shop.reaches(`document.activeElement === find(${JSON.stringify(path)})`);
      await visitor.guest.reaches('document.hasFocus()', false);
    },
    /** The red, green and blue of one pixel of the page. */
    colorAt(x, y) {
      const { data, width } = browser.screen();
      return [...data.subarray(((corner[1] + y) * width + corner[0] + x) * 4).subarray(0, 3)];
    },
  };

  visitor.servePage(
    'shop',
    '<html style="height:100%"><script>onclick = ({ clientX, clientY }) => (clicked = [clientX, clientY])</script>',
  );
  browser = await startBrowser(engine, `${visitor.shopSite}/shop`);
  await until(() => pages.size, undefined, LONGEST_START);
  const clicked = await until(
    () => visitor.clickAt(500, 400).then(() => visitor.shop.run('document.hasFocus() && window.clicked')),
    undefined,
    LONGEST_START,
  );
  corner = [500 - clicked[0], 400 - clicked[1]];
  return visitor;
}

/** Defines `suite` once for each engine. It gets a visitor, which is ready once the tests run, and the engine's name. */
export function inEachEngine(title, suite) {
  for (const engine of (process.env.ENGINES ?? Object.keys(ENGINES).join()).split(',')) {
    describe(`${title}, in ${engine}`, () => {
      const visitor = {};
      let server, sockets;

      before(async () => {
        sockets = new WebSocketServer({ host: '127.0.0.1', port: 0 });
        [server] = await Promise.all([startSite(), once(sockets, 'listening')]);
        Object.assign(visitor, await createVisitor(engine, server, sockets));
      });
      afterEach(function () {
        const { SHOTS } = process.env;
        if (SHOTS) writeFileSync(`${SHOTS}/${engine} ${this.currentTest.title}.png`, visitor.screenshot());
      });
      after(() => {
        visitor.close?.();
        for (const socket of sockets.clients) socket.terminate();
        sockets.close();
        server?.close();
      });
      suite(visitor, engine);
    });
  }
}
