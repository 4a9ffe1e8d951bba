import { expect } from 'chai';
import { Rpc } from 'xdm-sdk';
import { reflect } from 'xdm-sdk/reflect';
import { expectFailure, nextEvent, track, until } from '../support/common.js';
import {
  connected,
  element,
  gated,
  GUEST,
  guestPage,
  host,
  inGuest,
  listenTo,
  loaded,
  OTHER,
  page,
  told,
} from '../support/karma.js';

/** Plays a guest by hand with whatever host ids it is given, and tells of all that it receives. */
function intruder(hostIds) {
  const call = JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'secret' });
  function attempt(id) {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = ({ data }) => window.tell(['port', data]);
    parent.postMessage(JSON.stringify({ xdm: 1, type: 'accept', host: id }), '*', [port2]);
    port1.postMessage(call);
  }
  addEventListener('message', ({ data }) => window.tell(['window', data]));
  parent.postMessage('{"xdm":1,"type":"hello"}', '*');
  parent.postMessage(call, '*');
  hostIds.forEach(attempt);
  window.tell('done');
}

describe('strangers', () => {
  let ran, api, hostIds;

  beforeEach(() => {
    ran = [];
    hostIds = [];
    api = { methods: { secret: () => ran.push('secret') } };
    // The intruders are given even the host's id, which they could not know.
    listenTo(
      window,
      'message',
      ({ data }) => typeof data === 'string' && data.includes('"accept"') && hostIds.push(JSON.parse(data).host),
    );
  });

  it('an unlisted host is refused at once, and learns nothing of the list', async () => {
    const news = told();
    const heard = [];
    listenTo(window, 'message', ({ data }) => heard.push(data));
    const remote = page(() => {
      const rpc = new xdm.Rpc({ acl: 'https://hidden.example' }, { methods: { secret: () => window.tell('ran') } });
      rpc.call('secret').catch((error) => window.tell([error.code, rpc.data ?? null]));
    });
    const rpc = host({ remote, connectTimeout: 0, data: 'private', onError() {} }, api);
    const error = await expectFailure(rpc.remote.secret(), 'ACCESS_DENIED', location.origin);
    expect(await news.next()).to.eql(['ACCESS_DENIED', null]);
    await expectFailure(rpc.remote.secret(), 'ACCESS_DENIED');
    expect(error.message + heard).not.to.contain('hidden');
    expect([ran, news]).to.eql([[], []]);
  });

  for (const [name, [config, extra]] of Object.entries({
    'no acl': [() => ({})],
    'an acl that is undefined': [() => ({ acl: undefined })],
    'an acl that is null': [() => ({ acl: null })],
    'no acl, in a sandbox': [() => ({}), { props: { sandbox: 'allow-scripts' } }],
    'no acl, on the old wire': [() => ({}), { legacy: true, connectTimeout: 0 }],
  })) {
    it(`a guest with ${name} refuses another site, and names the cure`, async () => {
      const news = told();
      const remote = page(`() => new xdm.Rpc(
        { ...(${config})(), onError: ({ code, message }) => tell([code, message]) },
        { local: { account: () => tell('ran') } })`);
      const call = host({ remote, onError() {}, ...extra }).remote.account();
      const [code, message] = await news.next();
      expect([code, news]).to.eql(['ACCESS_DENIED', []]);
      expect(message).to.contain(location.origin).and.contain('"acl"');
      // The old wire has no message for a refusal.
      if (!extra?.legacy) await expectFailure(call, 'ACCESS_DENIED', location.origin, '"acl"');
    });
  }

  it('a guest with no acl admits its own origin, and in a popup no other', async () => {
    const main = () => new xdm.Rpc({ onError() {} }, { methods: { account: () => 'Ada' } });
    const library = `<script src="${GUEST}/dist/xdm.min.js"></script>`;
    expect(await host({ remote: page(main, { site: '/same-origin', library }) }).remote.account()).to.equal('Ada');
    const popup = window.open(page(main));
    track(() => popup.close());
    await expectFailure(track(new Rpc({ popup, origins: GUEST, onError() {} })).remote.account(), 'ACCESS_DENIED');
  });

  it('reflect reads nothing of a window or a node, however it is reached', async () => {
    const rpc = await connected();
    reflect(rpc, { objects: { window, state: { title: 'Shop', ref: { current: document.body } } } });
    const get = (path) => inGuest(rpc, (path) => window.host.call('rpc.reflect.get', [path]), path);
    expect(await get('state.title')).to.equal('Shop');
    for (const path of ['window.document.cookie', 'state.ref.current.ownerDocument.cookie'])
      await expectFailure(get(path), -32602, 'DOM node');
  });

  it('a host on a look-alike origin is refused', async () => {
    const { origin, port } = location;
    const acl = [
      `http://localhost:1${port}`,
      origin.slice(0, -1),
      'http://localhost',
      `https://localhost:${port}`,
      `*.localhost:${port}`,
      `http://ocalhost:${port}`,
    ];
    await expectFailure(host({ remote: guestPage({ acl }) }).ready, 'ACCESS_DENIED');
  });

  it("a sibling on the guest's own origin reaches neither side", async () => {
    const rpc = await connected({ data: 'private' }, api);
    const news = told();
    const sibling = element('iframe', { src: page(intruder, { args: [hostIds] }) });
    await Promise.all([until(() => news.includes('done')), loaded(sibling)]);

    const courtier = page(() => {
      addEventListener('message', ({ data }) => window.tell(['window', data]));
      for (let index = 0; index < parent.length; index++) {
        if (parent[index] !== window) parent[index].postMessage('{"xdm":1,"type":"invite","host":"mine"}', '*');
      }
      window.tell('courted');
    });
    sibling.remove();
    element('iframe', { src: courtier });
    await until(() => news.includes('courted'));
    expect(await inGuest(rpc, () => window.host.origin)).to.equal(location.origin);
    expect([ran, news]).to.eql([[], ['done', 'courted']]);
  });

  it('a frame that has moved to another origin gets no data and no handler', async () => {
    const rpc = await connected({ data: 'private', channel: 'private-channel' }, api);
    const news = told();
    const refused = nextEvent(rpc, 'error');
    rpc.on('disconnect', () => rpc.notify('queued', ['private']));
    rpc.iframe.src = page(intruder, { site: OTHER, args: [hostIds] });
    expect(await refused).to.include({ code: 'ACCESS_DENIED' });
    await until(() => news.filter((item) => item[1]?.includes('reject')).length >= 2);
    expect(JSON.stringify(news)).not.to.match(/private|port|invite/);
    expect(ran).to.eql([]);

    rpc.iframe.src = guestPage();
    await nextEvent(rpc, 'connect');
  });

  it('an opaque origin is refused unless the host itself sandboxed the frame', async () => {
    const remote = guestPage({}, { headers: { 'content-security-policy': 'sandbox allow-scripts' } });
    await expectFailure(host({ remote }).ready, 'ACCESS_DENIED', 'null');
  });

  it('a host whose xdm_e is false gets no data and no handler', async () => {
    const main = () => {
      const rpc = new xdm.Rpc(
        { acl: '*.trusted.example', onError: (error) => window.tell(error.code) },
        { methods: { secret: () => window.tell('ran') } },
      );
      rpc.notify('private');
    };
    for (const claim of ['https://a.trusted.example', '*', location.origin]) {
      const news = told();
      const heard = [];
      const iframe = element('iframe', { src: `${page(main)}#xdm_e=${encodeURIComponent(claim)}&xdm_c=c&xdm_p=1` });
      listenTo(
        window,
        'message',
        ({ data, source }) => source === iframe.contentWindow && !data.includes('told') && heard.push(data),
      );
      await loaded(iframe);
      iframe.contentWindow.postMessage('c {"jsonrpc":"2.0","id":1,"method":"secret"}', '*');
      expect(await news.next()).to.equal('ACCESS_DENIED');
      expect([heard, news]).to.eql([[], []]);
    }
  });

  it('on the old wire, neither a sibling nor another origin gets in', async () => {
    const speak = () => {
      parent.postMessage('c-ready', '*');
      parent.postMessage('c {"jsonrpc":"2.0","id":1,"method":"secret"}', '*');
      window.tell('done');
    };
    const rpc = host({ remote: gated('/page').url, legacy: true, channel: 'c', onError() {} }, api);
    const news = told();
    element('iframe', { src: page(speak) });
    await news.next();
    expect(rpc.state).to.equal('connecting');
    rpc.iframe.src = page(speak, { site: OTHER });
    await expectFailure(rpc.ready, 'ACCESS_DENIED', GUEST, OTHER);
    await news.next();
    expect(ran).to.eql([]);
  });
});

describe('a guest made from html', () => {
  const guest = `<script src="${GUEST}/dist/xdm.min.js"></script>
    <script>host = new xdm.Rpc({}, { methods: { run: (source) => (0, eval)('(' + source + ')')() } })</script>`;
  const fromHtml = (html, config) => host({ remote: undefined, html, data: 'private', onError() {}, ...config });
  const readSite = () =>
    [
      () => /visitor=ada/.test(document.cookie) || undefined,
      () => localStorage.length,
      () => parent.document.title,
    ].map((read) => {
      try {
        return typeof read();
      } catch (error) {
        return error.name;
      }
    });

  it("cannot read the site's cookies, storage or page, unless its sandbox allows that", async () => {
    document.cookie = 'visitor=ada';
    track(() => (document.cookie = 'visitor=; max-age=0'));
    const [cookie, ...others] = await inGuest(fromHtml(guest), readSite);
    // WebKit gives no cookies, where the others throw.
    expect(cookie).to.be.oneOf(['SecurityError', 'undefined']);
    expect(others).to.eql(['SecurityError', 'SecurityError']);
    const props = { sandbox: 'allow-scripts allow-same-origin' };
    expect(await inGuest(fromHtml(guest, { props }), readSite)).to.eql(['boolean', 'number', 'string']);
  });

  it('submits its forms, and connects again when it reloads', async () => {
    const rpc = fromHtml(`<!doctype html><form onsubmit="return !(window.isSent = true)"></form>${guest}`);
    expect(await inGuest(rpc, () => (document.forms[0].requestSubmit(), window.isSent))).to.equal(true);
    rpc.iframe.parentNode.append(rpc.iframe);
    expect(await inGuest(rpc, () => [window.isSent, window.host.data])).to.eql([undefined, 'private']);
  });

  for (const [name, html] of Object.entries({
    'after it has connected': (url) => `${guest}<script>host.ready.then(() => (location.href = '${url}'))</script>`,
    'at once': (url) => `<script>location.replace('${url}')</script>`,
  })) {
    it(`lets no page connect that it goes on to ${name}`, async () => {
      const news = told();
      const next = page(() => {
        const rpc = new xdm.Rpc({ acl: '*' });
        rpc.ready
          .then(
            () => rpc.data,
            ({ code }) => code,
          )
          .then(window.tell);
      });
      const refusal = nextEvent(fromHtml(html(next)), 'error');
      expect(await news.next()).to.equal('ACCESS_DENIED');
      expect((await refusal).message).to.contain('allow-same-origin');
    });
  }
});
