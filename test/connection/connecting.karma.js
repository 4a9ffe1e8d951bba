import { expect } from 'chai';
import { Peer, portTransport, Rpc } from 'xdm-sdk';
import { captureConsole, expectFailure, nextEvent, recordEvents, track, until } from '../support/common.js';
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

describe('connecting', () => {
  it('fires onReady once, later, and silently, while greetings repeat', async () => {
    const logged = [captureConsole('error'), captureConsole('warn')];
    const readies = [];
    const rpc = host({ onReady: (success) => readies.push(success), onLoad: () => readies.push('load') });
    const events = recordEvents(rpc);
    expect(readies).to.eql([]);
    await Promise.all([rpc.ready, loaded(rpc.iframe)]);
    for (let round = 0; round < 3; round++) {
      rpc.iframe.contentWindow.postMessage('{"xdm":1,"type":"probe"}', '*');
      await inGuest(rpc, () => parent.postMessage('{"xdm":1,"type":"hello"}', '*'));
    }
    expect(await inGuest(rpc, () => window.noise)).to.eql([]);
    expect([readies.sort(), events, logged.flat()]).to.eql([['load', true], ['connect'], []]);
  });

  it('connects when the guest starts late, or the host does, after the other gave up', async () => {
    const lateGuest = host({
      remote: page(() => addEventListener('message', ({ data }) => data === 'go' && new xdm.Rpc({ acl: '*' }))),
      connectTimeout: 1,
    });
    await Promise.all([expectFailure(lateGuest.ready, 'CONNECT_TIMEOUT'), loaded(lateGuest.iframe)]);
    lateGuest.iframe.contentWindow.postMessage('go', '*');
    await nextEvent(lateGuest, 'connect');
    await lateGuest.ready;

    const news = told();
    const iframe = element('iframe', { src: guestPage({ connectTimeout: 1 }) });
    expect((await news.next())[0]).to.equal('CONNECT_TIMEOUT');
    expect(await track(new Rpc({ iframe })).remote.echo(1)).to.equal(1);
  });

  const DEAD_ENDS = {
    'a 404': `${GUEST}/missing`,
    'a page without the library': page(null, { library: '' }),
    'a page that forbids framing': guestPage({}, { headers: { 'x-frame-options': 'DENY' } }),
  };
  for (const [name, remote] of Object.entries(DEAD_ENDS)) {
    it(`times out on ${name}, naming the URL and likely causes`, async () => {
      const errors = [];
      const rpc = host({ remote, connectTimeout: 300, onError: (error) => errors.push(error) });
      const error = await expectFailure(rpc.remote.echo(1), 'CONNECT_TIMEOUT', remote, 'X-Frame-Options');
      expect(errors).to.eql([error]);
      // A call with no timeout of its own must not hang either.
      await expectFailure(rpc.call('echo', [], { timeout: 0 }), 'CONNECT_TIMEOUT');
    });
  }

  it('logs a failure that nobody listens for, once, and keeps notifications for a latecomer', async () => {
    const logged = captureConsole('error');
    const { url, open } = gated(guestPage());
    const rpc = host({ remote: url, connectTimeout: 1 });
    await until(() => logged.length);
    await expectFailure(rpc.remote.echo(), 'CONNECT_TIMEOUT');
    const news = told();
    rpc.notify('never');
    await open();
    expect(await news.next()).to.equal('never');
    expect(logged).to.have.length(1);
  });

  it('says NO_HOST in a page that is on its own', async () => {
    await expectFailure(track(new Rpc({ connectTimeout: 0 })).ready, 'NO_HOST');
  });

  it('follows a redirect only to a listed origin', async () => {
    const remote = `${GUEST}/redirect?${new URLSearchParams({ to: guestPage({}, { site: OTHER }) })}`;
    expect((await connected({ remote, origins: [GUEST, OTHER] })).origin).to.equal(OTHER);
    const news = told();
    await expectFailure(host({ remote, connectTimeout: 0 }).ready, 'ACCESS_DENIED', GUEST, OTHER);
    expect((await news.next())[0]).to.equal('ACCESS_DENIED');
  });

  it('survives a router, and a link to a second page', async () => {
    const rpc = await connected({ remote: `${guestPage()}#/route` });
    await inGuest(rpc, () => history.replaceState(null, '', '/rewritten#/other'));
    expect(await rpc.remote.echo(1)).to.equal(1);
    const again = nextEvent(rpc, 'connect');
    rpc.notify('run', [
      String((href) => Object.assign(document.body.appendChild(document.createElement('a')), { href }).click()),
      guestPage({}, { body: 'two' }),
    ]);
    await again;
    expect(await inGuest(rpc, () => document.body.innerText)).to.equal('two');
  });

  it('lets an answer win that waited behind a blocked main thread', async () => {
    const rpc = await connected();
    const call = rpc.call('echo', ['won'], { timeout: 50 });
    for (const end = Date.now() + 600; Date.now() < end;);
    expect(await call).to.equal('won');
  });

  it('works in a sandbox, whose origin is opaque', async () => {
    const rpc = await connected({ props: { sandbox: 'allow-scripts' }, remote: guestPage({ acl: location.origin }) });
    expect([rpc.origin, await rpc.remote.echo(1)]).to.eql(['null', 1]);
  });

  it('keeps many widgets of one URL apart', async () => {
    const widgets = [0, 1, 2, 3, 4].map((n) => host({ data: n }, { methods: { who: () => n } }));
    const answers = await Promise.all(
      widgets.map((rpc) => inGuest(rpc, async () => [window.host.data, await window.host.remote.who()])),
    );
    expect(answers).to.eql([0, 1, 2, 3, 4].map((n) => [n, n]));
  });

  it('hosts a widget inside a widget', async () => {
    const nest = (remote) => new xdm.Rpc({ remote }).remote.run('() => window.host.origin');
    expect(await inGuest(host(), nest, guestPage({}, { site: OTHER }))).to.equal(GUEST);
  });

  it('separates channels between the same two windows', async () => {
    const remote = page(() =>
      ['a', 'b'].forEach((channel) => new xdm.Rpc({ acl: '*', channel }, { methods: { who: () => channel } })),
    );
    const b = host({ remote, channel: 'b' });
    const a = track(new Rpc({ iframe: b.iframe, channel: 'a' }));
    expect([await a.remote.who(), await b.remote.who()]).to.eql(['a', 'b']);
    expect(await host({ channel: 'named' }).remote.echo(1)).to.equal(1);
    await expectFailure(host({ remote, channel: 'c', connectTimeout: 500 }).ready, 'CONNECT_TIMEOUT', 'channel');
  });

  it('gives the connection to the newer of two guests in one page, and tells the older', async () => {
    const rpc = await connected();
    const news = told();
    rpc.notify('run', ['() => new xdm.Rpc({ acl: "*" }, { methods: { who: () => "newer" } })']);
    expect((await news.next()).join()).to.match(/INVALID_CONFIG.*"channel"/);
    expect(await rpc.remote.who()).to.equal('newer');
  });

  it('speaks JSON text on the window, and shrugs off junk', async () => {
    const heard = [];
    listenTo(window, 'message', ({ data }) => heard.push(data));
    const rpc = await connected({
      remote: guestPage(
        {},
        { head: '<script>addEventListener("message", (event) => window.junk || JSON.parse(event.data))</script>' },
      ),
    });
    expect(heard.map((text) => JSON.parse(text).xdm)).to.include(1);

    const junk = [
      null,
      5,
      '',
      '{',
      '"xdm"',
      '{"xdm":1}',
      '{"xdm":1,"type":"accept"}',
      '{"xdm":9,"type":"future"}',
      { xdm: 1, type: 'bye' },
      [],
    ];
    await inGuest(rpc, (junk) => void (window.junk = junk.map((data) => parent.postMessage(data, '*'))), junk);
    for (const data of junk) rpc.iframe.contentWindow.postMessage(data, '*');
    await until(() => heard.some(Array.isArray));
    expect(await inGuest(rpc, () => window.noise)).to.eql([]);
  });
});

describe('popups', () => {
  function openPopup(url) {
    const popup = window.open(url, '', 'width=300,height=200');
    track(() => popup.close());
    return popup;
  }

  it('connects, reconnects after a reload, and closes with the window', async () => {
    const popup = openPopup(guestPage({ acl: location.origin }));
    const rpc = track(new Rpc({ popup, origins: GUEST, data: 'hello' }));
    expect(await inGuest(rpc, () => window.host.data)).to.equal('hello');
    rpc.notify('run', ['() => location.reload()']);
    await nextEvent(rpc, 'connect');
    const call = rpc.remote.never();
    const closed = nextEvent(rpc, 'close');
    popup.close();
    await expectFailure(call, 'DISCONNECTED');
    expect((await closed).message).to.contain('closed');
  });

  it('names a blocked popup', async () => {
    await expectFailure(track(new Rpc({ popup: null, origins: GUEST })).ready, 'LOAD_FAILED', 'blocked');
  });

  it('names a worker that does not parse, to later calls too', async () => {
    // Left alone, it would reach the test's own page.
    const worker = new Worker(URL.createObjectURL(new Blob(['syntax error'], { type: 'text/javascript' })));
    worker.onerror = (event) => event.preventDefault();
    const peer = track(new Peer(portTransport(worker)));
    await expectFailure(peer.ready, 'LOAD_FAILED', 'yntax');
    await expectFailure(peer.remote.log(), 'LOAD_FAILED', 'yntax');
  });
});
