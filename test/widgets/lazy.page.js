import { expect } from 'chai';
import { closed, drawFrames, expectToType, focusIs, guest, partOf, shownGuest } from '../support/overlays.js';
import { codeOf, eventsOf, expectMounted, hashOf, library, RECORDER, useSites } from '../support/pages.js';
import { until } from '../support/common.js';
import { shoot } from '../support/looks.js';

const TRIGGER = '<button id="book" data-acme-open="booking" data-size="2">Book</button>';
const BOX = '<div id="box" data-acme-widget="reviews">Read reviews</div>';

describe('the lazy form', () => {
  const sites = useSites();
  const ENGINE = library('engine');
  const launcherOf = (page) => partOf(page, 'chat', 'launcher');
  const isBusy = (page, name) => partOf(page, name, 'layer').evaluate((layer) => layer.matches('.busy'));
  let requests;

  function define({ engine = `{ src: 'engine.js' }`, namespace = 'Acme', path = '/sdk.js' } = {}) {
    const remote = `remote: '${sites.vendor}/widget'`;
    sites.serve(
      path,
      `${library('lazy')}{
        const { defineSdk, launcher, modal } = xdm.noConflict();
        defineSdk({ namespace: '${namespace}', engine: ${engine}, commands: { note: (text) => log.push(text) }, widgets: {
          reviews: { ${remote}, events: ['rated'] }, footer: { ${remote}, lazy: 'visible' },
          booking: { ${remote}, display: modal() }, chat: { ${remote}, display: launcher({ label: 'Chat' }) } } });
      }`,
    );
  }

  async function open(body, options) {
    const page = await sites.open(`<script>log = []</script>${RECORDER}${sites.snippet()}<body>${body}`, options);
    await page.evaluate(`Acme('ready')`);
    return page;
  }

  /** Until a page has loaded, Chromium reuses a script's first answer and does not ask the server again. */
  async function mendEngine(page, path) {
    await page.waitForLoadState('load');
    sites.serve(path, ENGINE);
  }

  beforeEach(() => {
    sites.serve('/widget', guest());
    sites.serve('/engine.js', ENGINE);
    const respond = sites.server.routes.get('/engine.js');
    requests = 0;
    sites.server.routes.set('/engine.js', (response) => respond(response, requests++));
    define();
  });

  it('fetches nothing for the commands that need no widget, nor for a lazy one that is far away', async () => {
    const page = await open(
      `${TRIGGER}<div style="height:5000px"></div><div id="box" data-acme-widget="footer"></div>`,
    );
    await page.evaluate(`Promise.all([Acme('on', 'rated', () => {}), Acme('error', () => {}), Acme('configure', { a: 1 }),
      Acme('reset'), Acme('hide', 'chat'), Acme('show', 'chat'), Acme('close', 'chat'), Acme('note', 'x'), Acme('configure', { b: 2 })])`);
    await drawFrames(page);
    expect([requests, await launcherOf(page).isVisible()]).to.eql([0, true]);
    const globals = await page.evaluate('Reflect.ownKeys(window).map(String)');
    await page.evaluate('box.scrollIntoView()');
    await expectMounted(page, '#box', 300);
    expect(await page.evaluate('widget.remote.data()')).to.eql({ b: 2 });
    const added = (await page.evaluate('Object.keys(window)')).filter((key) => !globals.includes(key));
    expect([added, requests, page.noise]).to.eql([['0', 'widget'], 1, []]);
  });

  const NEEDS = {
    'a hover on a trigger': (page) => page.hover('#book'),
    'focus on the launcher': (page) => launcherOf(page).focus(),
    'a container that comes later': (page) => page.evaluate(`document.body.innerHTML = '${BOX}'`),
    preload: (page) => page.evaluate(`Acme('preload', 'chat')`),
  };
  for (const [name, act] of Object.entries(NEEDS)) {
    it(`fetches the engine for ${name}`, async () => {
      await act(await open(TRIGGER));
      await until(() => requests === 1);
    });
  }

  it('answers a click at once, counts it once, and keeps the launcher as it is', async () => {
    const release = sites.hold('/engine.js');
    const page = await open(TRIGGER);
    const [button, box] = [await launcherOf(page).elementHandle(), await launcherOf(page).boundingBox()];
    await launcherOf(page).dblclick();
    await page.mouse.move(0, 400);
    await until(async () => JSON.stringify(await launcherOf(page).boundingBox()) === JSON.stringify(box));
    expect(await isBusy(page, 'chat')).to.equal(true);
    await shoot(page, 'lazy launcher waits');
    release();
    await expectToType(page, await shownGuest(page, 'chat'));
    expect([await button.boundingBox(), await isBusy(page, 'chat')]).to.eql([box, false]);
    await page.keyboard.press('Escape');
    await focusIs(page, 'launcher');
  });

  it("keeps a trigger's click and its options through a page that is morphed meanwhile", async () => {
    const release = sites.hold('/engine.js');
    const page = await open(TRIGGER + BOX);
    await page.click('#book');
    expect(await isBusy(page, 'booking')).to.equal(true);
    await shoot(page, 'lazy modal waits');
    await page.evaluate('document.body.innerHTML = document.body.innerHTML, document.head.replaceChildren()');
    release();
    expect(await (await shownGuest(page, 'booking')).evaluate('host.data')).to.eql({ size: '2' });
    await expectMounted(page, '#box', 300);
  });

  for (const [name, moveOn] of Object.entries({
    Escape: (page) => page.keyboard.press('Escape'),
    'a route change': (page) => page.evaluate(`history.pushState(null, '', '/next')`),
  })) {
    it(`drops a click after ${name}`, async () => {
      const release = sites.hold('/engine.js');
      const page = await open(TRIGGER);
      await page.click('#book');
      await moveOn(page);
      release();
      await page.evaluate(`Acme('note', 'after')`);
      await closed(page, 'booking');
      expect([await isBusy(page, 'booking'), await page.locator('iframe').count()]).to.eql([false, 0]);
    });
  }

  for (const url of ['/next', '#/next']) {
    it(`cancels the open command at a route change to ${url}`, async () => {
      const release = sites.hold('/engine.js');
      const page = await open('');
      await page.evaluate(`opened = Acme('open', 'booking'), history.pushState(null, '', '${url}')`);
      await until(async () => !(await isBusy(page, 'booking')));
      release();
      expect([await codeOf(page, 'opened'), await page.locator('iframe').count(), page.noise]).to.eql([
        'DESTROYED',
        0,
        [],
      ]);
    });
  }

  it("drops a click on the launcher once the visitor types in the site's own field", async () => {
    const release = sites.hold('/engine.js');
    const page = await open('<input id="search">');
    await launcherOf(page).click();
    await page.click('#search');
    await page.keyboard.type('red ');
    release();
    await page.evaluate(`Acme('note', 'after')`);
    await page.keyboard.type('shoes');
    expect([await page.inputValue('#search'), await isBusy(page, 'chat')]).to.eql(['red shoes', false]);
    await launcherOf(page).click();
    await expectToType(page, await shownGuest(page, 'chat'));
  });

  it('keeps the order of commands, and their options as they were given', async () => {
    const release = sites.hold('/engine.js');
    const page = await open('<div id="box"></div>');
    await page.evaluate(`
      for (const type of ['open', 'close']) addEventListener('acme:' + type, () => log.push(type));
      user = { id: 1 };
      Acme('note', 'first'); Acme('open', 'booking', { secret: 1 }); Acme('note', 'second'); Acme('reset');
      Acme('configure', { user }); mounted = Acme('mount', 'reviews', '#box', { own: user }); user.id = 2`);
    expect(await page.evaluate('log')).to.eql(['first']);
    release();
    expect(await page.evaluate('mounted.then((widget) => widget.remote.data())')).to.eql({
      user: { id: 1 },
      own: { id: 1 },
    });
    expect([await page.evaluate('log'), await page.locator('iframe').count()]).to.eql([
      ['first', 'open', 'second', 'close'],
      1,
    ]);
  });

  for (const signOut of [`Acme('reset')`, `Acme('configure', { user: 8 })`]) {
    it(`clears a frame of the HTML at once, at ${signOut} while the engine loads`, async () => {
      const release = sites.hold('/engine.js');
      const page = await open(`<div data-acme-widget="reviews"><iframe src="${sites.vendor}/widget"></iframe></div>`);
      const field = page.frameLocator('iframe').locator('#field');
      await field.fill('Draft');
      await page.evaluate(`Acme('configure', { user: 7 }), Acme('preload', 'chat'), ${signOut}`);
      expect(await field.inputValue()).to.equal('');
      await field.fill('The next draft');
      release();
      await eventsOf(page, 1);
      expect(await page.frameLocator('[data-acme-widget] iframe').locator('#field').inputValue()).to.equal(
        'The next draft',
      );
    });
  }

  it('takes a selector to mean the element that it names when the command is given', async () => {
    const release = sites.hold('/engine.js');
    const page = await open('<div class="slot" id="box"></div><p id="gone"></p>');
    await page.evaluate(`Acme('mount', 'reviews', '.slot'); left = Acme('mount', 'reviews', '#gone');
      box.insertAdjacentHTML('beforebegin', '<div class="slot"></div>'); gone.outerHTML = '<p id="gone">Next page</p>'`);
    release();
    await expectMounted(page, '#box', 300);
    expect([await codeOf(page, 'left'), await page.locator('iframe').count()]).to.eql(['DESTROYED', 1]);
  });

  const FAULTS = {
    blocked: {
      cause: 'blocked',
      fail: () => sites.server.routes.set('/engine.js', (response) => response.writeHead(403).end()),
    },
    "a portal's page": { cause: 'blocked', fail: () => sites.serve('/engine.js', '// Sign in to the Wi-Fi') },
    altered: {
      cause: 'altered',
      isPinned: true,
      fail: () => sites.serve('/engine.js', `${ENGINE}\nlog.push('altered')`),
    },
    'of another version': {
      cause: 'version 9.9.9',
      fail: () => sites.serve('/engine.js', ENGINE.replace(/"\d+\.\d+\.\d+"/g, '"9.9.9"')),
    },
  };
  for (const [name, { cause, isPinned, fail }] of Object.entries(FAULTS)) {
    it(`fails by name if the engine is ${name}, and tries again at the next need`, async () => {
      if (isPinned) define({ engine: `{ src: 'engine.js', integrity: '${hashOf(ENGINE)}' }` });
      fail();
      const page = await open(BOX);
      const [error] = await eventsOf(page, 1);
      expect(error).to.contain('LOAD_FAILED').and.contain('/engine.js').and.contain(cause);
      expect(await page.evaluate(`void (failed = Acme('open', 'chat')), Acme('note', 'goes on')`)).to.equal(1);
      expect([await codeOf(page, 'failed'), await isBusy(page, 'chat')]).to.eql(['LOAD_FAILED', false]);
      expect(await page.innerText('#box')).to.equal('Read reviews');
      await mendEngine(page, '/engine.js');
      await launcherOf(page).click();
      await shownGuest(page, 'chat');
      await expectMounted(page, '#box', 300);
    });
  }

  it('gives up on an engine that never comes', async () => {
    sites.hold('/engine.js');
    const page = await open('', { before: (page) => page.clock.install() });
    await page.evaluate(`void (failed = Acme('open', 'chat'))`);
    await page.clock.fastForward(15_000);
    expect(await codeOf(page, 'failed')).to.equal('LOAD_FAILED');
  });

  it("never takes another vendor's engine for its own", async () => {
    sites.serve('/other.js', '');
    const release = sites.hold('/other.js');
    define({ namespace: 'Other', path: '/other-sdk.js', engine: `{ src: 'other.js' }` });
    const page = await open(sites.snippet({ namespace: 'Other', src: `${sites.vendor}/other-sdk.js` }));
    await page.evaluate(`Other('ready').then(() => void (other = Other('open', 'booking')))`);
    await page.evaluate(`Acme('preload', 'chat')`);
    release();
    expect(await codeOf(page, 'other')).to.equal('LOAD_FAILED');
    await mendEngine(page, '/other.js');
    expect(await codeOf(page, `Other('open', 'booking')`)).to.equal('resolved');
  });

  const TRUSTED = "require-trusted-types-for 'script'; trusted-types xdm-sdk";
  const POLICIES = {
    'a nonce': () => `script-src 'nonce-n0nce'`,
    "a hash and the vendor's origin": (hash) => `script-src ${hash} ${sites.vendor}`,
    "a hash and 'strict-dynamic'": (hash) => `script-src ${hash} 'strict-dynamic'`,
    'a nonce and Trusted Types': () => `script-src 'nonce-n0nce'; ${TRUSTED}`,
    "'strict-dynamic' and Trusted Types": (hash) => `script-src ${hash} 'strict-dynamic'; ${TRUSTED}`,
  };
  for (const [name, policy] of Object.entries(POLICIES)) {
    for (const isPinned of [false, true]) {
      it(`works under ${name}${isPinned ? ', pinned' : ''}`, async () => {
        if (isPinned) define({ engine: `{ src: 'engine.js', integrity: '${hashOf(ENGINE)}' }` });
        const [, code] = /<script>(.*)<\/script>/s.exec(sites.snippet());
        const csp = `default-src 'none'; img-src 'self'; frame-src ${sites.vendor}; ${policy(`'${hashOf(code)}'`)}`;
        const page = await sites.open(`<script nonce="n0nce">${code}</script><body>${TRIGGER}`, {
          headers: { 'content-security-policy': csp },
        });
        await launcherOf(page).click();
        await shownGuest(page, 'chat');
        // Without a hash, only a refused script tells us of Trusted Types.
        expect([requests, page.noise.length]).to.eql([1, name.includes('Trusted') && !isPinned ? 1 : 0]);
      });
    }
  }

  it('names an engine that was left out', async () => {
    define({ engine: 'undefined' });
    const page = await sites.open(sites.snippet());
    await until(() => page.noise.join().includes('"engine.src" must be'));
  });
});
