// Pages that move, take and rewrite our frame, with the real scripts that do it.
import { expect } from 'chai';
import { until } from '../support/common.js';
import {
  codeOf,
  CONTAINER,
  eventsOf,
  expectMounted,
  forEachNewFrame,
  nextScan,
  RECORDER,
  useSites,
  WIDGET,
} from '../support/pages.js';

const TURBO = '<script src="/test/field/node_modules/@hotwired/turbo/dist/turbo.es2017-umd.js"></script>';
const IDIOMORPH = '<script src="/test/field/node_modules/idiomorph/dist/idiomorph.js"></script>';
const LAZYSIZES = '<script src="/test/field/node_modules/lazysizes/lazysizes.js"></script>';
const LIBRARY = '<script src="/dist/xdm.min.js"></script>';
const FALLBACK = 'Plain text Read reviews';

describe('real sites', () => {
  const sites = useSites();
  const open = (html, head = '') => sites.open(`${RECORDER}${head}${sites.snippet()}<body>${html}`);
  const withFrame = (attributes = `src="${sites.vendor}/widget"`) =>
    `<div id="box" data-acme-widget="reviews" data-product-id="42"><iframe ${attributes} style="display:block;border:0"></iframe></div>`;

  async function expectWorking(page) {
    await expectMounted(page);
    await until(async () => (await page.evaluate('widget.remote.buy().catch(() => {})')) === 'added 42');
  }

  describe('a theme', () => {
    it('wraps each new frame', async () => {
      const requests = sites.count('/widget');
      const wrap = (frame) => {
        const wrapper = document.createElement('div');
        frame.before(wrapper);
        wrapper.append(frame);
      };
      const page = await open(CONTAINER, forEachNewFrame(wrap));
      await expectWorking(page);
      expect(await page.evaluate('events')).to.eql(['ready']);
      expect(requests.count).to.be.at.most(2);
    });

    it('rewrites the HTML around each new frame', async () => {
      const rewrite = (frame) => {
        if (!frame.closest('figure'))
          document.body.innerHTML = document.body.innerHTML.replace(
            /<iframe.*iframe>/,
            '<figure style="margin:0">$&</figure>',
          );
      };
      const page = await open(CONTAINER, forEachNewFrame(rewrite));
      await expectWorking(page);
      expect(await page.evaluate('widget.iframe.offsetWidth === box.offsetWidth')).to.equal(true);
    });

    it('moves the frame out of its container', async () => {
      const page = await open(`${CONTAINER}<div id="lightbox"></div>`);
      await expectMounted(page);
      await page.evaluate('lightbox.append(widget.iframe)');
      await nextScan(page);
      expect(await page.evaluate('Promise.all([widget.remote.buy(), length, events])')).to.eql([
        'added 42',
        1,
        ['ready'],
      ]);
    });

    it('saves and restores the HTML, and the text of the fallback is not lost', async () => {
      const page = await open(CONTAINER.replace('Plain text', '--&gt; "&lt;b&gt;"'));
      await expectMounted(page);
      await page.evaluate('document.body.innerHTML = document.body.innerHTML');
      await eventsOf(page, 2);
      await page.evaluate(`Acme('unmount', box)`);
      expect(await page.innerText('#box')).to.equal('--> "<b>" Read reviews');
    });

    const COPIES = {
      'rewrites the body': 'document.body.innerHTML = document.body.innerHTML',
      'swaps in a clone': 'document.querySelector("main").replaceWith(document.querySelector("main").cloneNode(true))',
      'wraps the frame and then rewrites the body': `document.body.innerHTML = document.body.innerHTML.replace(/<iframe.*iframe>/, '<div>$&</div>')`,
    };
    const BY_COMMAND = `<main><div id="box">${FALLBACK}</div></main>`;
    const mountByCommand = (page) =>
      page.evaluate(`void Acme('mount', 'reviews', box, { productId: 42 })`).then(() => expectMounted(page));
    for (const [name, copy] of Object.entries(COPIES)) {
      it(`${name} after the mount command`, async () => {
        const page = await open(BY_COMMAND);
        await mountByCommand(page);
        await page.evaluate(`void (${copy})`);
        await eventsOf(page, 2);
        await expectWorking(page);
        await page.evaluate(`Acme('unmount', box)`);
        expect(await page.innerText('#box')).to.equal(FALLBACK);
      });
    }

    it('restores old HTML of a container that the mount command filled, and gets the fallback', async () => {
      const page = await open(BY_COMMAND);
      await mountByCommand(page);
      await page.evaluate(`saved = document.body.innerHTML, document.body.innerHTML = ''`);
      await nextScan(page);
      await page.evaluate('void (document.body.innerHTML = saved)');
      await nextScan(page);
      expect(await page.innerHTML('#box')).to.equal(FALLBACK);
    });

    const FIGHTS = {
      'the content': () => (window.box.innerHTML = 'Plain text Read reviews'),
      'the container': () =>
        (window.box.outerHTML =
          '<div id="box" data-acme-widget="reviews" data-product-id="42">Plain text Read reviews</div>'),
    };
    for (const [name, restore] of Object.entries(FIGHTS)) {
      it(`restores ${name} at each new frame, and we give up`, async () => {
        const page = await open(
          CONTAINER,
          forEachNewFrame(`() => { window.made = (window.made ?? 0) + 1; (${restore})() }`),
        );
        await eventsOf(page, 1);
        await nextScan(page);
        expect(await page.evaluate('[made, length, box.innerText, events.length]')).to.eql([5, 0, FALLBACK, 1]);
        expect(await page.evaluate('events[0]')).to.match(/^LOAD_FAILED.*keeps removing.*"reviews"/);
      });
    }

    it('rewrites the content at each click of the visitor, and we keep up', async () => {
      const page = await open(`<button onclick="box.innerHTML = 'Loading'">Next</button>${CONTAINER}`);
      for (let count = 1; count < 8; count++) {
        await eventsOf(page, count);
        await page.click('button');
      }
      expect(await eventsOf(page, 8)).to.eql(Array(8).fill('ready'));
    });

    it('strips each style as it appears, and the page does not hang', async () => {
      const strip = (frame) =>
        new MutationObserver(() => frame.removeAttribute('style')).observe(frame, { attributes: true });
      const page = await open(withFrame(), forEachNewFrame(strip));
      await eventsOf(page, 1);
      expect(await page.evaluate('widget.remote.grow(300).then(() => widget.remote.buy())')).to.equal('added 42');
    });
  });

  describe('a consent tool', () => {
    // Each takes a frame, and returns what gives it back.
    const TOOLS = {
      'puts a notice in its place': (frame) => {
        const notice = document.createElement('aside');
        frame.replaceWith(notice);
        return () => notice.replaceWith(frame);
      },
      'keeps it as HTML': (frame) => {
        const [notice, html] = [document.createElement('aside'), frame.outerHTML];
        frame.replaceWith(notice);
        return () => (notice.outerHTML = html);
      },
      'keeps its URL aside': (frame) => {
        frame.dataset.blockedSrc = frame.src;
        frame.src = 'about:blank';
        return () => (frame.src = frame.dataset.blockedSrc);
      },
    };

    async function expectLastWord(page, before) {
      await eventsOf(page, before + 1);
      await nextScan(page);
      const events = await page.evaluate('events');
      expect(events.slice(before).map((event) => /^LOAD_FAILED.*consent/.test(event))).to.eql([true]);
      expect([await page.innerText('#box'), await page.locator('iframe[src*=widget]').count()]).to.eql([FALLBACK, 0]);
      await page.evaluate('void consent()');
      await expectWorking(page);
    }

    for (const [name, take] of Object.entries(TOOLS)) {
      it(`${name}, until the visitor agrees`, async () => {
        await expectLastWord(
          await open(CONTAINER, forEachNewFrame(`(frame) => (window.consent ??= (${take})(frame))`)),
          0,
        );
      });

      it(`${name}, when consent is withdrawn`, async () => {
        const page = await open(CONTAINER);
        await expectMounted(page);
        await page.evaluate(`void (consent = (${take})(widget.iframe))`);
        await expectLastWord(page, 1);
      });
    }

    it('removes it from an empty container, and a later mount is obeyed', async () => {
      const page = await open(
        '<div id="box"></div>',
        forEachNewFrame((frame) => window.agreed || frame.remove()),
      );
      const mount = `Acme('mount', 'reviews', box, { productId: 42 })`;
      expect(await codeOf(page, mount)).to.equal('LOAD_FAILED');
      expect(await codeOf(page, `agreed = true, ${mount}`)).to.equal('resolved');
      await expectWorking(page);
    });

    it("has held back the site's frame on the server, and we load nothing", async () => {
      sites.serve('/sdk.js', sites.sdk(`connectTimeout: 2000, props: { allow: 'payment' }`));
      const requests = sites.count('/widget');
      const page = await sites.open(
        RECORDER + sites.snippet() + withFrame(`data-cookieblock-src="${sites.vendor}/widget"`),
        {
          before: (page) => page.clock.install(),
        },
      );
      await nextScan(page);
      await page.clock.runFor(5000);
      expect([requests.count, await page.evaluate('events')]).to.eql([0, []]);
      await page.evaluate('box.firstChild.src = box.firstChild.dataset.cookieblockSrc');
      await expectWorking(page);
      expect(await page.getAttribute('iframe', 'allow')).to.equal('payment');
    });
  });

  describe('a sandbox that the site put on its frame', () => {
    const sandboxed = (source = 'src') =>
      withFrame(`${source}="${sites.vendor}/widget" sandbox="Allow-Scripts allow-forms allow-same-origin"`);

    it('stays, with a working widget', async () => {
      const page = await open(sandboxed());
      await eventsOf(page, 1);
      await expectWorking(page);
      expect(await page.evaluate('[widget.origin, `${widget.iframe.sandbox}`.toLowerCase()]')).to.eql([
        sites.vendor,
        'allow-scripts allow-forms allow-same-origin',
      ]);
    });

    it('is never widened, and the error names what it lacks', async () => {
      for (const [sandbox, props, missing] of [
        ['allow-scripts', '', 'allow-same-origin'],
        ['allow-same-origin', '', 'allow-scripts'],
        ['allow-scripts', `sandbox: 'allow-scripts allow-same-origin'`, 'allow-same-origin'],
      ]) {
        sites.serve('/sdk.js', sites.sdk(`props: { ${props} }`));
        const page = await open(withFrame(`src="${sites.vendor}/widget" sandbox="${sandbox}"`));
        expect(`${await eventsOf(page, 1)}`).to.match(new RegExp(`^INVALID_CONFIG: "sandbox".* ${missing} `));
        await page.evaluate(`Acme('configure', { a: 1 }).then(() => Acme('reset'))`);
        expect(await page.locator('iframe').evaluateAll((all) => all.map((one) => `${one.sandbox}`))).to.eql([sandbox]);
      }
    });

    it('keeps back what else the definition asks for, and the site is told', async () => {
      const props = `sandbox: 'allow-scripts allow-same-origin allow-popups', allow: 'camera'`;
      sites.serve('/sdk.js', sites.sdk(`props: { ${props} }`));
      const sandbox = 'sandbox="allow-scripts allow-same-origin allow-forms"';
      const page = await open(withFrame(`src="${sites.vendor}/widget" ${sandbox} allow="payment"`));
      await eventsOf(page, 1);
      expect(await page.evaluate('[`${widget.iframe.sandbox}`, widget.iframe.allow]')).to.eql([
        'allow-scripts allow-same-origin',
        'payment',
      ]);
      expect(page.noise.join()).to.contain('allow-popups').and.contain('camera');
    });

    const RELOADS = {
      'other options': 'box.dataset.productId = 7',
      'a reset': `void Acme('reset')`,
      'a re-render': `box.innerHTML = ''`,
    };
    const WRITTEN = {
      sandbox: 'allow-scripts allow-same-origin',
      referrerpolicy: 'no-referrer',
      title: 'Bewertungen',
      class: 'embed',
      'aria-describedby': 'note',
    };
    for (const [name, reload] of Object.entries(RELOADS)) {
      it(`goes to the new frame after ${name}, with the site's other attributes`, async () => {
        sites.serve('/sdk.js', sites.sdk(`props: { title: 'Reviews' }`));
        const attributes = Object.entries(WRITTEN).map(([key, value]) => `${key}="${value}"`);
        const page = await open(withFrame(`src="${sites.vendor}/widget" ${attributes.join(' ')}`));
        await eventsOf(page, 1);
        await expectMounted(page);
        await page.evaluate(reload);
        expect(await eventsOf(page, 2)).to.eql(['ready', 'ready']);
        const read = (names) => names.map((key) => window.widget.iframe.getAttribute(key));
        expect(await page.evaluate(read, Object.keys(WRITTEN))).to.eql(Object.values(WRITTEN));
      });
    }

    for (const source of ['src', 'data-src']) {
      it(`lets no data reach a third origin that the guest redirects to, from ${source}`, async () => {
        sites.serve('/third', WIDGET.replace(/acl: '.*?',/, "acl: '*',"));
        sites.serve('/widget', `<script>location.replace('${sites.vendor.replace('vendor', 'third')}/third')</script>`);
        const page = await open(sandboxed(source));
        await nextScan(page);
        await page.evaluate(
          `for (const frame of document.querySelectorAll('[data-src]')) frame.src = frame.dataset.src`,
        );
        expect((await eventsOf(page, 1)).join()).to.match(/^ACCESS_DENIED.*third\.test/);
      });
    }

    it("is read whatever its case, as the definition's is", async () => {
      sites.serve('/sdk.js', sites.sdk(`props: { sandbox: 'Allow-Scripts Allow-Same-Origin' }`));
      await expectWorking(await open(CONTAINER));
    });
  });

  describe('Turbo', () => {
    it('replaces the body under an Rpc with no container', async () => {
      const head = `<head>${TURBO}${LIBRARY}<script>rpc = new xdm.Rpc({ remote: '${sites.vendor}/widget', data: 7 })</script></head>`;
      for (const name of ['second', 'third']) sites.serve(`/${name}`, `<!doctype html>${head}<h1>${name}</h1>`);
      const page = await sites.open(`${head}<body>`);
      await page.evaluate('rpc.ready');
      for (const name of ['second', 'third']) {
        await page.evaluate(`window.isSamePage = true; Turbo.visit('/${name}')`);
        await page.getByText(name).waitFor();
        expect(await page.evaluate('Promise.all([isSamePage, rpc.remote.data(), length])')).to.eql([true, 7, 1]);
      }
    });

    it('goes to another page and back, and morphs', async () => {
      const head = `<head>${TURBO}<meta name="turbo-refresh-method" content="morph">${RECORDER}${sites.snippet()}</head>`;
      sites.serve('/second', `<!doctype html>${head}<h1>Second</h1>`);
      const page = await sites.open(`${head}<a id="next" href="/second">Next</a>${CONTAINER}`);
      await expectMounted(page);
      await page.click('#next');
      await page.waitForFunction('widget.state === "closed"');
      await page.goBack();
      await eventsOf(page, 2);
      await expectWorking(page);
      await page.evaluate(`Turbo.visit(location.href, { action: 'replace' })`);
      expect(await eventsOf(page, 3)).to.eql(['ready', 'ready', 'ready']);
      await expectWorking(page);
    });
  });

  it('idiomorph leaves a widget with shadow alone', async () => {
    sites.serve('/sdk.js', sites.sdk('shadow: true'));
    const page = await open(CONTAINER, IDIOMORPH);
    await expectMounted(page);
    await page.evaluate((html) => void window.Idiomorph.morph(window.box, html), CONTAINER.replace('Plain', 'Other'));
    await nextScan(page);
    await expectWorking(page);
    expect(await page.evaluate('events')).to.eql(['ready']);
  });

  it("idiomorph resets an adopted frame's style", async () => {
    const requests = sites.count('/widget');
    const page = await open(withFrame(), IDIOMORPH);
    await expectMounted(page);
    await page.evaluate((html) => void window.Idiomorph.morph(window.box, html), withFrame());
    await expectWorking(page);
    expect([requests.count, await page.evaluate('events')]).to.eql([1, ['ready']]);
    await page.evaluate(`widget.iframe.style.height = '77px'`);
    await nextScan(page);
    await expectMounted(page, '#box', 77);
  });

  it('lazysizes loads an adopted frame, in a container or under an Rpc', async () => {
    const lazy = `class="lazyload" data-src="${sites.vendor}/widget"`;
    const page = await open(
      `<div style="height:9000px"></div>${withFrame(lazy)}<iframe id="other" ${lazy} src="data:,"></iframe>
      <script>rpc = new xdm.Rpc({ iframe: other, data: 7 })</script>`,
      LAZYSIZES + LIBRARY,
    );
    await nextScan(page);
    expect(await page.evaluate('[events, length]')).to.eql([[], 2]);
    await page.evaluate('box.scrollIntoView()');
    await expectWorking(page);
    expect(await page.evaluate('rpc.remote.data()')).to.equal(7);
  });
});
