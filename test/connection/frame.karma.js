import { expect } from 'chai';
import { Rpc } from 'xdm-sdk';
import { expectFailure, track } from '../support/common.js';
import { connected, element, frames, GUEST, guestPage, host, inGuest, loaded, page } from '../support/karma.js';

describe('the frame', () => {
  it('has the URL exactly as given, and sensible defaults', async () => {
    const remote = `${guestPage()}#/route?x=1`;
    const rpc = await connected({ remote, data: { token: 'secret' } });
    expect(await inGuest(rpc, () => location.href)).to.equal(remote);
    expect(getComputedStyle(rpc.iframe)).to.include({ display: 'block', borderTopWidth: '0px' });
    expect(rpc.iframe.offsetWidth).to.equal(rpc.iframe.parentNode.offsetWidth);
    expect([rpc.iframe.title, rpc.origin, rpc.state]).to.eql(['Embedded widget', GUEST, 'open']);
  });

  it('takes props over the defaults, and changes neither argument', async () => {
    const style = Object.freeze({ border: '2px solid red', 'margin-top': 7, opacity: 0.5, '--accent': 'blue' });
    const props = Object.freeze({
      title: '"><b>',
      width: 200,
      class: 'a',
      'data-x': 1,
      allowfullscreen: true,
      dataset: { y: '2' },
      style,
    });
    const { iframe } = track(
      new Rpc(
        Object.freeze({ remote: guestPage(), container: element(), props }),
        Object.freeze({ local: Object.freeze({ a() {} }) }),
      ),
    );
    expect([iframe.title, iframe.clientWidth, iframe.className, iframe.allowFullscreen, { ...iframe.dataset }]).to.eql([
      '"><b>',
      200,
      'a',
      true,
      { x: '1', y: '2' },
    ]);
    expect(iframe.style).to.include({ borderTopWidth: '2px', marginTop: '7px', opacity: '0.5' });
    expect(iframe.style.getPropertyValue('--accent')).to.equal('blue');
    expect(host({ props: { style: 'height: 33px' } }).iframe.offsetHeight).to.equal(33);
  });

  it('goes into a container by id, selector or shadow root, or is hidden', async () => {
    const box = element('div', { id: '1st', className: 'box' });
    const shadow = element().attachShadow({ mode: 'closed' });
    for (const [container, parent] of [
      ['1st', box],
      [' .box ', box],
      [shadow, shadow],
    ]) {
      expect((await connected({ container })).iframe.parentNode).to.equal(parent);
    }
    expect((await connected({ container: undefined })).iframe.offsetHeight).to.equal(0);
  });

  it('waits for a container that the parser has yet to reach', async () => {
    function main(remote) {
      const widget = new xdm.Rpc({ remote, container: '#later' });
      const lost = new xdm.Rpc({ remote, container: '#nowhere' });
      window.host = new xdm.Rpc(
        { acl: '*' },
        { methods: { get: async () => [await widget.remote.echo(1), await lost.ready.catch((error) => error.code)] } },
      );
    }
    const remote = page(null, {
      body: `<script>(${main})("/page?" + ${JSON.stringify(guestPage().split('?')[1])})</script><div id="later"></div>`,
    });
    expect(await host({ remote }).remote.get()).to.eql([1, 'INVALID_CONFIG']);
  });

  it('takes a relative URL, and html', async () => {
    const relative = await connected({
      remote: guestPage({}, { site: '/same-origin', library: `<script src="${GUEST}/dist/xdm.js"></script>` }),
    });
    expect(relative.origin).to.equal(location.origin);
    const html = `<script src="${GUEST}/dist/xdm.min.js"></script><script>xdm.Rpc({}, { methods: { one: () => 1 } })</script>`;
    for (const config of [
      { remote: undefined },
      { remote: 'about:blank' },
      { remote: undefined, props: { sandbox: 'allow-scripts' } },
    ]) {
      expect(await host({ ...config, html }).remote.one()).to.equal(1);
    }
  });

  it('adopts a frame, loaded or not, and leaves it in place', async () => {
    for (const wait of [false, true]) {
      const iframe = element('iframe', { src: guestPage() });
      if (wait) await loaded(iframe);
      const rpc = track(new Rpc({ iframe }));
      expect(await rpc.remote.echo(1)).to.equal(1);
      rpc.destroy();
      expect(iframe.isConnected).to.equal(true);
    }
  });

  it('is made at the first call when lazy, and removed by destroy', async () => {
    const rpc = host({ lazy: true });
    await frames(2);
    expect(rpc.iframe).to.equal(null);
    expect(await rpc.remote.echo(1)).to.equal(1);
    rpc.destroy();
    expect(rpc.iframe.isConnected).to.equal(false);
  });

  it('is made near the viewport when lazy is visible, and is not timed before', async () => {
    const container = element('div', { style: 'margin-top: 9000px' });
    const early = host({ container, lazy: 'visible', connectTimeout: 1 });
    const rpc = host({ container, lazy: 'visible' });
    await expectFailure(early.call('echo', [], { timeout: 100 }), 'TIMEOUT');
    early.destroy();
    expect(rpc.iframe).to.equal(null);
    container.style.marginTop = '0';
    await rpc.ready;
  });

  it('gives the guest its data, as it was at the start', async () => {
    const data = { when: new Date(5) };
    const rpc = host({ data });
    data.when = null;
    expect(await inGuest(rpc, () => [window.host.data, window.host.origin])).to.eql([
      { when: new Date(5) },
      location.origin,
    ]);
  });

  it('takes the keys of xdm.js and easyXDM, and any key with no value', async () => {
    const old = { onMessage() {}, swf: '/a.swf', isHost: true, acl: '*', usePost: false, missing: undefined };
    expect(await host({ remote: guestPage({ props: {}, lazy: false }), ...old }).remote.echo(1)).to.equal(1);
  });

  it('throws for any other key, with the right name or place', async () => {
    const remote = guestPage();
    const cases = [
      [{ remote, onready() {} }, '"onready"', '"onReady"'],
      [{ remote, contianer: '#a' }, '"contianer"', '"container"'],
      [{ remoet: remote }, '"remoet"', '"remote"'],
      [{ remote, myOwnSetting: 1 }, '"myOwnSetting"', 'connectTimeout'],
      [{ remote, sandbox: 'allow-scripts' }, '"sandbox"', '"props"'],
      [{ remote, methods: {} }, '"methods"', 'second argument'],
      [{ remote, autoResize: true }, '"autoResize"', 'in the guest'],
      [{ overlap: true }, '"overlap"', 'in the host'],
      [{ remote, share: { style: ['color'] } }, '"share.style"', '"styles"'],
      [{ remote, share: { url: 'all' } }, '"share.url"'],
      [{ remote, share: true }, '"share"'],
      [{ remote, overlap: 'yes' }, '"overlap"'],
      [{ remote, answers: 'onSubmit' }, '"answers"'],
      [{ remote, container: null }, '"container"'],
      ...['origin', 'allowedDomains', 'whitelist'].map((key) => [{ [key]: 'a.example' }, `"${key}"`, '"acl"']),
    ];
    for (const [config, ...words] of cases) await expectFailure(() => new Rpc(config), 'INVALID_CONFIG', ...words);
    await expectFailure(() => new Rpc({ remote }, { method: {} }), 'INVALID_CONFIG', '"method"', '"methods"');
  });

  it('names the bad option, and leaves no frame behind', async () => {
    const remote = guestPage();
    const cases = [
      ['remote', { remote: ' JaVa\tScript:alert(1)' }],
      ['remote', { remote: 'http://' }],
      ['remote', { remote: '' }],
      ['remote', { remote: undefined, container: document.body }],
      ['container', { remote, container: '#missing' }],
      ['container', { remote, container: 5 }],
      ['container', { remote, container: '##' }],
      ['html', { remote, html: '<p>' }],
      ['iframe', { iframe: null }],
      ['origins', { popup: window }],
      ['origins', { remote, origins: 'https://a.example/path' }],
      ['props', { remote, props: 'big' }],
      ['props.srcdoc', { remote, props: { srcdoc: '<p>' } }],
      ['props.contentWindow', { remote, props: { contentWindow: 1 } }],
      ['props.a b', { remote, props: { 'a b': 1 } }],
      ['lazy', { remote, lazy: 'soon' }],
      ['data', { remote, data: { node: document.body } }],
      ['resize.maxHeight', { remote, resize: { minHeight: 5, maxHeight: 1 } }],
      ['legacy', { remote, legacy: true, data: 1 }],
      ['channel', { remote, channel: 1 }],
      ['connectTimeout', { remote, connectTimeout: -1 }],
      ['onReady', { remote, onReady: 'go' }],
      ['acl', { acl: 5 }],
      ['ACL', { ACL: 'a.example' }],
      ['origins', { origins: 'a.example' }],
      ['allowedOrigins', { allowedOrigins: ['a.example'] }],
      ['acl', {}, { acl: 'a.example' }],
      ['resize.maxheight', { remote, resize: { maxheight: 1 } }],
      ['config', null],
      ['timeout', { remote }, { timeout: NaN }],
      ['remote', { remote }, { remote: 'add' }],
      ['serializer', { remote }, { serializer: {} }],
    ];
    const before = document.querySelectorAll('iframe').length;
    for (const [option, config, api] of cases)
      await expectFailure(() => new Rpc(config, api), 'INVALID_CONFIG', `"${option}"`);
    expect(document.querySelectorAll('iframe')).to.have.length(before);
  });
});
