// The Rpc comes from a script build, and all else from the modules.
import { expect } from 'chai';
import { currentCall, release, RpcError, transfer } from 'xdm-sdk';
import { guard } from 'xdm-sdk/guard';
import { Hub, joinHub } from 'xdm-sdk/hub';
import { reflect } from 'xdm-sdk/reflect';
import { socketTransport } from 'xdm-sdk/transports';
import * as v from 'valibot';
import { expectFailure, IDLE, track, until } from '../support/common.js';
import { element, GUEST, guestPage, inGuest, loaded, told } from '../support/karma.js';

async function loadCopy(file) {
  await loaded(element('script', { src: `${GUEST}/dist/${file}` }));
  return xdm.noConflict();
}

const callHost = (rpc, ...args) => inGuest(rpc, (method, ...params) => window.host.call(method, params), ...args);

for (const file of ['xdm.min.js', 'xdm.host.min.js']) {
  describe(`two copies, one of them ${file}`, () => {
    let copy;
    const widget = (api) => track(new copy.Rpc({ remote: guestPage() }, api));

    beforeEach(async () => (copy = await loadCopy(file)));

    it('guard refuses with -32602, and both copies know the current call', async () => {
      const schema = v.pipeAsync(
        v.string(),
        v.checkAsync(async (text) => text === 'ok'),
      );
      const rpc = widget({
        methods: { who: guard([schema], () => [currentCall().method, copy.currentCall().origin]) },
      });
      expect(await callHost(rpc, 'who', 'ok')).to.eql(['who', GUEST]);
      expect((await expectFailure(callHost(rpc, 'who', 1), -32602, '"who"')).data.issues).to.have.length(1);
    });

    it('a hub forwards, refuses and cancels', async () => {
      const news = told();
      const hub = new Hub({ allow: ({ name }) => name !== 'run' });
      const [first, second] = [widget(), widget()];
      hub.add('first', first);
      hub.add('second', second);
      expect(await callHost(first, 'rpc.hub.call', 'second', 'echo', [1])).to.equal(1);
      await expectFailure(callHost(first, 'rpc.hub.call', 'second', 'run'), -32601, '"first"');
      void callHost(first, 'rpc.hub.call', 'second', 'never').catch(() => {});
      await news.next();
      first.destroy();
      await until(() => second.stats().pending === 0);
    });

    it('reflect refuses with -32602', async () => {
      const rpc = widget();
      reflect(rpc, { objects: { page: { title: 'A' } } });
      expect(await callHost(rpc, 'rpc.reflect.get', 'page.title')).to.equal('A');
      await expectFailure(callHost(rpc, 'rpc.reflect.get', 'other'), -32602);
    });

    it('transfer, release and instanceof hold across them', async () => {
      const rpc = widget();
      const bytes = new Uint8Array(3);
      expect([(await rpc.remote.echo(transfer(bytes))).length, bytes.length]).to.eql([3, 0]);
      release(await inGuest(rpc, () => () => {}));
      expect(rpc.stats()).to.eql(IDLE);

      class Declined extends RpcError {}
      const error = await expectFailure(rpc.remote.missing(), -32601);
      expect([error, new Declined(1, ''), new Error(), null].map((value) => value instanceof RpcError)).to.eql([
        true,
        true,
        false,
        false,
      ]);
      expect([error, new Declined(1, '')].map((value) => value instanceof Declined)).to.eql([false, true]);
    });
  });
}

describe('two copies', () => {
  it("a module's transport and hub client serve a script's Peer", async () => {
    const copy = await loadCopy('xdm.min.js');
    const peer = track(new copy.Peer(socketTransport(new WebSocket(`${GUEST.replace('http', 'ws')}/ws/foreign`))));
    await expectFailure(joinHub(peer).call('cart', 'open'), -32601);
    expect(await expectFailure(peer.remote.hangUp(), 'DISCONNECTED')).to.be.instanceOf(copy.RpcError);
  });
});
