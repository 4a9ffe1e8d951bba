import { expect } from 'chai';
import easyXDM from 'easyxdm';
import { Socket } from 'xdm-sdk';
import { expectFailure, nextEvent, recordEvents, track, until } from '../support/common.js';
import { connected, element, GUEST, guestPage, host, inGuest, page, told, viaStub } from '../support/karma.js';

const EASY_XDM =
  '<script>module = {}</script><script src="/node_modules/easyxdm/lib/easyXDM.js"></script><script>xdm = module.exports</script>';

// The same code runs on either library.
function rpcGuest() {
  const rpc = new xdm.Rpc(
    { acl: 'http://localhost:*' },
    {
      remote: { double: {}, note: {}, named: { namedParams: true }, resizeIframe: {} },
      local: {
        add: (a, b) => a + b,
        nothing: (success) => success(),
        count: (...args) => args.length - 2,
        refuse: (success, error) => error('no', { why: 1 }),
        never() {},
        noise: () => window.noise,
        href: () => location.href,
        go: (url) => location.replace(url),
        callHost(success) {
          rpc.note('hello');
          rpc.resizeIframe({ height: 222 });
          rpc.named('bare', (named) => rpc.double(4, (doubled) => success([named, doubled])));
        },
      },
    },
  );
}

function socketGuest() {
  const socket = new xdm.Socket({
    acl: '*',
    onMessage: (message, origin) => socket.postMessage(`${message} from ${origin}`),
  });
}

const oldGuest = (main = rpcGuest) => page(main, { library: EASY_XDM });

function oldHost(Type, config, api) {
  return track(new Type({ container: element(), ...config }, api));
}

describe('the old wire', () => {
  for (const form of ['fragment', 'query']) {
    it(`a new host talks to an easyXDM guest, by ${form}`, async () => {
      const notes = [];
      const rpc = host(
        { remote: oldGuest(), legacy: form },
        { methods: { double: (n) => n * 2, note: (text) => notes.push(text), named: (value) => value } },
      );
      expect([await rpc.remote.add(1, 2), await rpc.remote.nothing(), await rpc.call('count')]).to.eql([
        3,
        undefined,
        0,
      ]);
      expect(await rpc.remote.callHost()).to.eql(['bare', 8]);
      expect([notes, rpc.iframe.offsetHeight]).to.eql([['hello'], 222]);
      expect((await expectFailure(rpc.remote.refuse(), -32099, 'no')).data).to.eql({ why: 1 });
      await expectFailure(rpc.call('never', [], { timeout: 1 }), 'TIMEOUT');
      expect(new URL(await rpc.remote.href())[form === 'query' ? 'search' : 'hash']).to.contain('xdm_p=1');
      expect(await rpc.remote.noise()).to.eql([]);
    });

    it(`an easyXDM host talks to a new guest, by ${form}`, async () => {
      const notes = [];
      const local = { double: (n) => n * 2, note: (text) => void notes.push(text), named: (value) => value };
      const rpc = oldHost(
        easyXDM.Rpc,
        { remote: page(rpcGuest), hash: form === 'fragment' },
        { local, remote: { add: {}, refuse: {}, callHost: {}, noise: {}, missing: {} } },
      );
      expect([await viaStub(rpc.add, 1, 2), await viaStub(rpc.callHost), notes]).to.eql([3, ['bare', 8], ['hello']]);
      expect(await viaStub(rpc.refuse)).to.eql({ error: { code: -32099, message: 'no', data: { why: 1 } } });
      expect((await viaStub(rpc.missing)).error.code).to.equal(-32601);
      expect(await viaStub(rpc.noise)).to.eql([]);
    });

    it(`a Socket talks to easyXDM in both directions, by ${form}`, async () => {
      const heard = [];
      const onMessage = (...args) => heard.push(args);
      track(new Socket({ remote: oldGuest(socketGuest), legacy: form, onMessage })).postMessage('a {b');
      oldHost(easyXDM.Socket, { remote: page(socketGuest), hash: form === 'fragment', onMessage }).postMessage('a {b');
      await until(() => heard.length === 2);
      expect(heard).to.eql(Array(2).fill([`a {b from ${location.origin}`, GUEST]));
    });
  }

  it('uses the fragment by default, and the query where the fragment is a route', async () => {
    expect(await host({ remote: oldGuest(), legacy: true }).remote.href()).to.match(/#xdm_e=/);
    expect(await host({ remote: `${oldGuest()}#/route`, legacy: true }).remote.href()).to.match(/xdm_p=1#\/route$/);
  });

  it('fails by name for what it cannot carry', async () => {
    const rpc = host({ remote: oldGuest(), legacy: true });
    await expectFailure(
      rpc.remote.add(() => {}),
      'UNSERIALIZABLE',
      'params[0] (function)',
    );
    await expectFailure(rpc.remote.add(1, new Map()), 'UNSERIALIZABLE', 'params[1] (Map)');
    await expectFailure(() => rpc.publish('topic'), 'UNSERIALIZABLE', '"topic"');
    expect(await rpc.remote.add(1, 1)).to.equal(2);
  });

  it('reconnects after a reload, and notices a guest that left', async () => {
    const rpc = await connected({ remote: page(rpcGuest), legacy: 'query' });
    const inFlight = rpc.call('never', [], { timeout: 0 });
    const again = nextEvent(rpc, 'connect');
    rpc.notify('go', [`${await rpc.remote.href()}&again`]);
    await expectFailure(inFlight, 'DISCONNECTED');
    await again;
    const orphan = rpc.call('never', [], { timeout: 0 });
    rpc.iframe.remove();
    await expectFailure(orphan, 'DISCONNECTED');
  });

  it('never answers junk, nor a request with id 0', async () => {
    const news = told();
    const remote = page(() => {
      addEventListener('message', ({ data }) => window.tell(data));
      for (const text of [
        '-ready',
        ' {',
        ' 5',
        ' []',
        ' {"id":0,"method":"one"}',
        ' {"id":9}',
        ' {"id":1,"method":"one"}',
      ])
        parent.postMessage(`c${text}`, '*');
    });
    host({ remote, legacy: true, channel: 'c' }, { methods: { one: () => 1 } });
    expect(await news.next()).to.equal('c {"jsonrpc":"2.0","id":1,"result":1}');
  });

  it('applies a serializer', async () => {
    const make = () => ({
      stringify: (message) => btoa(JSON.stringify(message)),
      parse: (text) => JSON.parse(atob(text)),
    });
    const remote = oldGuest(`() => new xdm.Rpc({ acl: '*' }, { serializer: (${make})(), local: { one: () => 1 } })`);
    expect(await host({ remote, legacy: true }, { serializer: make() }).remote.one()).to.equal(1);
  });

  it('sizes a new guest under an old host', async () => {
    const heights = [];
    const remote = guestPage({ autoResize: true }, { body: '<div style="height:300px"></div>' });
    oldHost(easyXDM.Rpc, { remote }, { local: { resizeIframe: ({ height }) => void heights.push(height) } });
    await until(() => heights.includes(316));
  });

  it('names a transport that we do not have', async () => {
    const news = told();
    element('iframe', { src: `${guestPage()}&xdm_e=${encodeURIComponent(location.origin)}&xdm_c=c&xdm_p=6` });
    expect((await news.next()).join()).to.match(/INVALID_CONFIG.*xdm_p=6/);
    expect(await inGuest(host({ legacy: true }), () => window.host.origin)).to.equal(location.origin);
  });

  it('connects a guest that has changed its URL since the script loaded', async () => {
    for (const change of ["history.replaceState(null, '', '/route')", "location.hash = '/route'"]) {
      const remote = page(`() => { ${change}; (${rpcGuest})() }`);
      const rpc = oldHost(easyXDM.Rpc, { remote, hash: true }, { local: {}, remote: { add: {} } });
      expect(await viaStub(rpc.add, 1, 2)).to.equal(3);
    }
  });

  it("keeps the link when the host changes the frame's fragment", async () => {
    let hasLoaded;
    const rpc = await connected({ remote: oldGuest(), legacy: 'query', onLoad: () => (hasLoaded = true) });
    const events = recordEvents(rpc);
    await until(() => hasLoaded);
    for (const route of ['#one', '#two']) {
      hasLoaded = false;
      rpc.iframe.src = rpc.iframe.src.split('#')[0] + route;
      await until(async () => (await rpc.remote.href()).endsWith(route));
      // Only Chromium takes this for a load.
      if (/Chrome/.test(navigator.userAgent)) await until(() => hasLoaded);
    }
    expect(events).to.eql([]);
  });

  it('carries errors as easyXDM does, to it and from it, and keeps their details between two of ours', async () => {
    function failingGuest() {
      const fail = (...args) => args.pop()(...args.slice(0, -1));
      new xdm.Rpc({ acl: '*' }, { local: { fail, crash: () => JSON.crash() } });
    }
    const api = () => ({ local: {}, remote: { fail: {}, crash: {} } });
    async function errorsOf(rpc) {
      const failures = [[{ status: 0 }], [404], [404, { why: 1 }], ['no']].map((args) => viaStub(rpc.fail, ...args));
      return Promise.all([...failures, viaStub(rpc.crash)]);
    }
    const expected = await errorsOf(oldHost(easyXDM.Rpc, { remote: oldGuest(failingGuest) }, api()));
    expect(expected[0]).to.eql({ error: { code: -32099, message: { status: 0 } } });
    expect(await errorsOf(oldHost(easyXDM.Rpc, { remote: page(failingGuest) }, api()))).to.eql(expected);
    const rpc = host({ remote: oldGuest(failingGuest), legacy: true }, api());
    expect(await errorsOf(rpc)).to.eql(expected);
    expect((await expectFailure(rpc.call('fail', [404]), -32099)).data).to.equal(404);
    expect(
      (await expectFailure(host({ remote: page(failingGuest), legacy: true }).call('crash'), -32099)).name,
    ).to.equal('TypeError');
  });
});
