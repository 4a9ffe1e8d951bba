import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { until } from '../support/common.js';
import { codeOf, CONTAINER, expectMounted, useSites } from '../support/pages.js';

const hash = (algorithm, text) => `${algorithm}-${createHash(algorithm).update(text).digest('base64')}`;
const bodyOf = (snippet) => snippet.slice('<script>'.length, -'</script>'.length);

describe('pasting the snippet', () => {
  const sites = useSites();

  it('mounts a widget that calls, is called and resizes, and leaves window.xdm as it was', async () => {
    const listen = `<script>xdm = 'theirs'; addEventListener('acme:ready', (event) => (widget = event.detail.widget))</script>`;
    const page = await sites.open(listen + sites.snippet() + CONTAINER);
    await expectMounted(page);
    expect(await page.evaluate('widget.remote.data()')).to.eql({ productId: '42' });
    expect(await page.evaluate('widget.remote.buy()')).to.equal('added 42');
    await page.evaluate('widget.remote.grow(420)');
    await expectMounted(page, '#box', 420);
    expect(await page.evaluate('[xdm, widget instanceof Acme.xdm.Rpc, isSecureContext]')).to.eql([
      'theirs',
      true,
      false,
    ]);
    expect(page.noise).to.eql([]);
  });

  it('serves a snippet of queue version 1, as it was handed out', async () => {
    // Never regenerate this file: pages out there hold exactly its text.
    const pasted = readFileSync('test/fixtures/snippet-v1.txt', 'utf8');
    const page = await sites.open(`${pasted}<script>queued = Acme('note', 'early')</script>${CONTAINER}`);
    await expectMounted(page);
    expect(await page.evaluate(`Promise.all([queued, Acme('note', 'late')])`)).to.eql([1, 2]);
  });

  it('survives a content system that escapes characters and wraps lines', async () => {
    const mangled = bodyOf(sites.snippet({ src: `${sites.vendor}/sdk.js?a=1&b=</script>` }))
      .replaceAll('&', '&amp;')
      .replaceAll('<', '&lt;')
      .replaceAll('\n', '</p><p>');
    const page = await sites.open(`<p><script>${mangled}</script></p>${CONTAINER}`);
    await expectMounted(page);
    expect(await page.getAttribute('script[src]', 'src')).to.equal(`${sites.vendor}/sdk.js?a=1&b=</script>`);
  });

  it('needs only a script tag where inline scripts are stripped', async () => {
    const page = await sites.open(
      `<script>Acme = { mine: 1 }</script><script async src="${sites.vendor}/sdk.js"></script>${CONTAINER}`,
    );
    await expectMounted(page);
    expect(await page.evaluate(`Promise.all([Acme('note', 'a'), Acme.mine, 'xdm' in window])`)).to.eql([1, 1, false]);
  });

  it('downloads, replays and mounts once when pasted twice', async () => {
    const paste = `${sites.snippet()}<script>Acme('mount', 'reviews', '#more', { productId: 7 })</script>`;
    const page = await sites.open(
      `<head>${paste}<script>Acme('note', 'once')</script></head><body>${CONTAINER}${paste}<div id="more"></div>`,
    );
    await expectMounted(page);
    await expectMounted(page, '#more');
    await page.addScriptTag({ content: bodyOf(sites.snippet()) });
    expect(await page.evaluate('[runs, log, document.querySelectorAll("script[src]").length]')).to.eql([
      1,
      ['once'],
      1,
    ]);
    await page.addScriptTag({ url: `${sites.vendor}/sdk.js` });
    await expectMounted(page);
    expect(page.noise).to.eql([]);
  });

  it('never blocks the page, and keeps a reference taken early working', async () => {
    const release = sites.holdSdk();
    const page = await sites.open(
      `${sites.snippet()}<script>early = Acme; queued = Acme('note', 1)</script>${CONTAINER}`,
    );
    expect(await page.innerText('#box')).to.equal('Plain text Read reviews');
    release();
    expect(await page.evaluate(`queued.then(() => early('note', 2))`)).to.equal(2);
  });

  it('works when an element has its name, or the namespace exists', async () => {
    for (const existing of [
      '<form id="Acme"><input name="q"></form>',
      `<iframe name="Acme" src="${sites.vendor}/page?html="></iframe>`,
    ]) {
      await expectMounted(await sites.open(existing + sites.snippet() + CONTAINER));
    }
    const page = await sites.open(
      `<script>var Acme = { name: 'Acme Inc', q: 1, config: { a: 1 } }</script>${sites.snippet()}${CONTAINER}`,
    );
    await expectMounted(page);
    expect(await page.evaluate('[Acme.name, Acme.q, Acme.config]')).to.eql(['Acme Inc', 1, { a: 1 }]);
  });

  describe('under a strict CSP', () => {
    const csp = (policy) => ({
      headers: {
        'content-security-policy': `default-src 'none'; img-src 'self'; frame-src ${sites.vendor}; ${policy}`,
      },
    });
    const withNonce = (html) => html.replace('<script>', '<script nonce="n0nce">');

    it('passes its nonce on, under Trusted Types too', async () => {
      const page = await sites.open(
        withNonce(sites.snippet()) + CONTAINER,
        csp("script-src 'nonce-n0nce'; require-trusted-types-for 'script'; trusted-types xdm-sdk"),
      );
      await expectMounted(page);
      expect(page.noise).to.eql([]);
    });

    it('finds the nonce when run late, with no currentScript', async () => {
      const late = `<script>addEventListener('load', () => setTimeout(() => { ${bodyOf(sites.snippet())} }))</script>`;
      await expectMounted(await sites.open(withNonce(late) + CONTAINER, csp("script-src 'nonce-n0nce'")));
    });

    it('is admitted by its hash', async () => {
      const page = await sites.open(
        sites.snippet() + CONTAINER,
        csp(`script-src '${hash('sha256', bodyOf(sites.snippet()))}' 'strict-dynamic'`),
      );
      await expectMounted(page);
    });

    it('fails at once, and throws nothing, where Trusted Types forbid its policy', async () => {
      const thrown = [];
      const page = await sites.open(
        withNonce(sites.snippet()) + withNonce(`<script>first = Acme('note', 1)</script>`),
        {
          ...csp("script-src 'nonce-n0nce'; require-trusted-types-for 'script'; trusted-types other"),
          before: (page) => page.on('pageerror', (error) => thrown.push(error)),
        },
      );
      expect([await codeOf(page, 'first'), await codeOf(page, `Acme('note', 2)`)]).to.eql([
        'LOAD_FAILED',
        'LOAD_FAILED',
      ]);
      expect(thrown).to.eql([]);
    });

    it('makes a frame from html under Trusted Types', async () => {
      const html = JSON.stringify(
        `<script nonce="n0nce" src="${sites.vendor}/dist/xdm.min.js"></script><script nonce="n0nce">xdm.Rpc({ acl: '*' }).notify('resizeIframe', [200])</script>`,
      );
      sites.serve('/sdk.js', sites.sdk(`remote: undefined, html: ${html}`));
      const page = await sites.open(
        withNonce(sites.snippet()) + CONTAINER,
        csp("script-src 'nonce-n0nce'; require-trusted-types-for 'script'; trusted-types xdm-sdk 'allow-duplicates'"),
      );
      await expectMounted(page);
    });
  });

  describe('when the script does not arrive', () => {
    const QUEUE = `<script>heard = []; Acme('error', (error) => heard.push(error.code)); Acme('ready', () => heard.push('ready')); Acme('note', 'unheard'); queued = Acme('note', 'lost')</script>`;

    async function expectFailureThenRetry(page, unblock) {
      expect(await codeOf(page, 'queued')).to.equal('LOAD_FAILED');
      expect(await page.evaluate('heard')).to.eql(['LOAD_FAILED']);
      expect(await page.innerText('#box')).to.equal('Plain text Read reviews');
      sites.serve('/sdk.js', sites.sdk());
      await page.evaluate(`void (retried = Acme('note', 'retried'))`);
      unblock?.();
      await page.evaluate('retried');
      await expectMounted(page);
      expect(await page.evaluate('[log, heard]')).to.eql([['retried'], ['LOAD_FAILED', 'ready']]);
      expect(page.noise.join()).not.to.contain('Cannot load');
    }

    it('is blocked', async () => {
      const before = (page) => page.route('**/sdk.js', (route) => route.abort('blockedbyclient'), { times: 1 });
      await expectFailureThenRetry(await sites.open(sites.snippet() + QUEUE + CONTAINER, { before }));
    });

    it('is blocked, and listeners were named in another case', async () => {
      const before = (page) => page.route('**/sdk.js', (route) => route.abort('blockedbyclient'), { times: 1 });
      const listeners = `<script>heard = []; for (const name of ['Error', ' READY ']) Acme(name, () => heard.push(name))</script>`;
      const page = await sites.open(sites.snippet() + listeners, { before });
      await page.waitForFunction('heard.length');
      await page.evaluate(`Acme('note', 1)`);
      expect(await page.evaluate('heard')).to.eql(['Error', ' READY ']);
    });

    it('is blocked once, and the visitor is then signed in or out as the site last said', async () => {
      const signIn = `Acme('configure', { user: 7 })`;
      for (const [commands, data] of [
        [signIn, { user: 7 }],
        [`${signIn}; Acme('reset')`, {}],
      ]) {
        const before = (page) => page.route('**/sdk.js', (route) => route.abort(), { times: 1 });
        const queue = `<script>${commands}; queued = Acme('note')</script><div id="box"></div>`;
        const page = await sites.open(sites.snippet() + queue, { before });
        expect(await codeOf(page, 'queued')).to.equal('LOAD_FAILED');
        expect(await page.evaluate(`Acme('mount', 'reviews', box).then((widget) => widget.remote.data())`)).to.eql(
          data,
        );
      }
    });

    it('is asked for again when the network returns, three times at most', async () => {
      let requests = 0;
      const before = (page) => page.route('**/sdk.js', (route) => (++requests < 3 ? route.abort() : route.continue()));
      const returns = async (page) => {
        await page.context().setOffline(true);
        await page.context().setOffline(false);
      };
      const page = await sites.open(sites.snippet() + QUEUE + CONTAINER, { before });
      for (const count of [1, 2]) {
        await page.waitForFunction(`heard.length === ${count}`);
        await returns(page);
      }
      await expectMounted(page);

      sites.serve('/sdk.js', '');
      const hopeless = await sites.open(sites.snippet() + QUEUE);
      for (const count of [1, 2, 3, 4]) {
        await hopeless.waitForFunction(`heard.length === ${count}`);
        await hopeless.evaluate(`dispatchEvent(new Event('online'))`);
      }
      expect(await hopeless.locator('script[src]').count()).to.equal(4);
    });

    it('is replaced by an empty one', async () => {
      sites.serve('/sdk.js', '');
      await expectFailureThenRetry(await sites.open(sites.snippet() + QUEUE + CONTAINER));
    });

    it('fails its integrity check', async () => {
      sites.serve('/sdk.js', `${sites.sdk()}// tampered`);
      const page = await sites.open(sites.snippet({ integrity: hash('sha384', sites.sdk()) }) + QUEUE + CONTAINER);
      expect(await page.evaluate('document.querySelector("script[src]").crossOrigin')).to.equal('anonymous');
      await expectFailureThenRetry(page);
    });

    it('stalls', async () => {
      const release = sites.holdSdk();
      const page = await sites.open(sites.snippet() + QUEUE + CONTAINER, { before: (page) => page.clock.install() });
      await page.clock.fastForward(16_000);
      await until(() => page.evaluate('heard.length'));
      await expectFailureThenRetry(page, release);
    });
  });
});
