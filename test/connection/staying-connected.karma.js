import { expect } from 'chai';
import { release, Rpc } from 'xdm-sdk';
import { expectFailure, IDLE, nextEvent, recordEvents, track, until } from '../support/common.js';
import { connected, element, guestPage, host, inGuest, listenTo, loaded, page, told } from '../support/karma.js';

const navigate = (rpc, url) => rpc.notify('run', ['(url) => location.replace(url)', url]);

describe('staying connected', () => {
  const UPHEAVALS = {
    'the guest reloads': (rpc) => rpc.notify('run', ['() => location.reload()']),
    'the frame is moved': (rpc) => element().append(rpc.iframe),
    'the frame is removed, and put back later': async (rpc) => {
      rpc.iframe.remove();
      await nextEvent(rpc, 'disconnect');
      element().append(rpc.iframe);
    },
  };
  for (const [name, upset] of Object.entries(UPHEAVALS)) {
    it(`reconnects when ${name}, replaying nothing`, async () => {
      let readies = 0;
      const news = told();
      const rpc = await connected({ data: 'again', onReady: () => readies++ }, { remote: { echo: {} } });
      const events = recordEvents(rpc);
      const heard = [];
      rpc.subscribe('topic', (data) => heard.push(data));
      const inFlight = rpc.remote.never();
      await news.next();

      upset(rpc);
      await expectFailure(inFlight, 'DISCONNECTED');
      await inGuest(rpc, () => window.host.publish('topic', window.host.data));
      expect(await new Promise((resolve) => rpc.echo('stub', resolve))).to.equal('stub');
      expect([events, heard, news, readies]).to.eql([['disconnect', 'connect'], ['again'], [], 1]);
    });
  }

  it('rejects calls in flight when the guest leaves for a page without the library', async () => {
    const rpc = await connected();
    const inFlight = rpc.call('never', [() => {}], { timeout: 0 });
    navigate(rpc, page(null, { library: '' }));
    await expectFailure(inFlight, 'DISCONNECTED');
    expect([rpc.state, rpc.stats()]).to.eql(['connecting', IDLE]);
  });

  it('notices a frame that is emptied as soon as it connects', async () => {
    for (let round = 0; round < 8; round++) {
      const rpc = await connected();
      rpc.iframe.src = 'about:blank';
      await until(() => rpc.state === 'connecting');
    }
  });

  it('holds a call made right after the frame was moved', async () => {
    const rpc = await connected();
    element().append(rpc.iframe);
    expect(await rpc.remote.echo(1)).to.equal(1);
  });

  it('says so when a call waits for a frame that is not in the page', async () => {
    const rpc = host({ container: document.createElement('div'), connectTimeout: 1, onError() {} });
    await expectFailure(rpc.call('echo', [], { timeout: 0 }), 'CONNECT_TIMEOUT', 'not in the page');
  });

  it('delivers what the guest says as it leaves', async () => {
    const heard = [];
    const rpc = await connected({}, { methods: { bye: (word) => heard.push(word) } });
    await inGuest(rpc, () =>
      addEventListener('pagehide', () => [1, 2, 3, 4].forEach((n) => window.host.notify('bye', [n]))),
    );
    navigate(rpc, page(null, { library: '' }));
    await nextEvent(rpc, 'disconnect');
    expect(heard).to.eql([1, 2, 3, 4]);
  });

  it('takes create, destroy, create in one tick on the host', async () => {
    const rejections = [];
    listenTo(window, 'unhandledrejection', (event) => rejections.push(event.reason));
    const container = element();
    const first = host({ container });
    first.remote.echo();
    first.destroy();
    expect(await host({ container }).remote.echo(1)).to.equal(1);
    expect(container.children).to.have.length(1);

    const iframe = element('iframe', { src: guestPage() });
    await loaded(iframe);
    for (let round = 0; round < 3; round++) {
      new Rpc({ iframe }).destroy();
      const rpc = track(new Rpc({ iframe }));
      expect(await rpc.remote.echo(round)).to.equal(round);
      rpc.destroy();
    }
    expect(rejections).to.eql([]);
  });

  it('takes create, destroy, create in one tick on the guest', async () => {
    const remote = page(() => {
      const first = new xdm.Rpc({ acl: '*' });
      first.remote.hello();
      first.destroy();
      new xdm.Rpc({ acl: '*' }, { methods: { noise: () => window.noise } });
    });
    const rpc = host({ remote }, { methods: { hello: () => expect.fail('ran') } });
    const events = recordEvents(rpc);
    expect(await rpc.remote.noise()).to.eql([]);
    expect(events).to.eql(['connect']);
  });

  it('can be destroyed from any of its own events', async () => {
    for (const event of ['connect', 'disconnect']) {
      const rpc = host();
      rpc.on(event, () => rpc.destroy());
      rpc.notify('run', ['() => location.reload()']);
      await until(() => rpc.state === 'closed');
      expect(rpc.iframe.isConnected).to.equal(false);
    }
  });

  it("never passes on a release that was meant for the last guest's function", async () => {
    const kept = [];
    const remote = page(() => new xdm.Rpc({ acl: '*' }).remote.keep(() => 'alive'));
    const rpc = host({ remote }, { methods: { keep: (fn) => void kept.push(fn) } });
    await until(() => kept.length);
    rpc.iframe.parentNode.append(rpc.iframe);
    release(kept[0]);
    await until(() => kept.length === 2);
    expect(await kept[1]()).to.equal('alive');
  });
});
