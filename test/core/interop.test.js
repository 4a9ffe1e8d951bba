import { expect } from 'chai';
import { JSONRPCClient, JSONRPCErrorException, JSONRPCServer, JSONRPCServerAndClient } from 'json-rpc-2.0';
import {
  CancellationTokenSource,
  createMessageConnection,
  PortMessageReader,
  PortMessageWriter,
  ResponseError,
} from 'vscode-jsonrpc/node';
import { currentCall, Peer, portTransport, RpcError } from 'xdm-sdk';
import { expectFailure, rejection, track, until } from '../support/common.js';
import { channel } from '../support/peers.js';

describe('other JSON-RPC libraries over a plain port', () => {
  let peer, port, notes;

  beforeEach(() => {
    const ports = channel();
    port = ports[1];
    notes = [];
    const methods = {
      add: (a, b) => a + b,
      greet: ({ name }) => `hi ${name}`,
      note: (text) => void notes.push(text),
      decline() {
        throw new RpcError(42, 'declined', { why: 'because' });
      },
      wait() {
        const { signal } = currentCall();
        notes.push('waiting');
        return new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
      },
    };
    peer = track(new Peer(portTransport(ports[0], { plain: true }), { methods }));
  });

  describe('json-rpc-2.0', () => {
    let theirs;

    beforeEach(() => {
      theirs = new JSONRPCServerAndClient(
        new JSONRPCServer({ errorListener() {} }),
        new JSONRPCClient((message) => port.postMessage(message)),
      );
      port.on('message', (message) => theirs.receiveAndSend(message));
    });

    it('calls a Peer', async () => {
      theirs.notify('note', ['hello']);
      expect(await theirs.request('add', [1, 2])).to.equal(3);
      expect(await theirs.request('greet', { name: 'Ada' })).to.equal('hi Ada');
      expect((await expectFailure(theirs.request('decline'), 42, 'declined')).data).to.eql({ why: 'because' });
      const batch = await theirs.requestAdvanced(
        [1, 2].map((id) => ({ jsonrpc: '2.0', id: `b${id}`, method: 'add', params: [id, id] })),
      );
      expect(batch.map((response) => response.result)).to.eql([2, 4]);
      expect(notes).to.eql(['hello']);
    });

    it('is called by a Peer', async () => {
      theirs.addMethod('multiply', ([a, b]) => a * b);
      theirs.addMethod('refuse', () => Promise.reject(new JSONRPCErrorException('refused', 7, [1])));
      expect(await peer.remote.multiply(3, 4)).to.equal(12);
      expect((await expectFailure(peer.remote.refuse(), 7, 'refused')).data).to.eql([1]);
      await expectFailure(peer.remote.missing(), -32601);
    });
  });

  describe('vscode-jsonrpc', () => {
    let theirs;

    beforeEach(() => {
      theirs = createMessageConnection(new PortMessageReader(port), new PortMessageWriter(port));
      theirs.listen();
      track(() => theirs.dispose());
    });

    it('calls a Peer', async () => {
      await theirs.sendNotification('note', 'hello');
      expect(await theirs.sendRequest('add', 1, 2)).to.equal(3);
      expect(await theirs.sendRequest('greet', { name: 'Ada' })).to.equal('hi Ada');
      await expectFailure(theirs.sendRequest('decline'), 42, 'declined');
      expect(notes).to.eql(['hello']);
    });

    it('is called by a Peer', async () => {
      theirs.onRequest('multiply', (a, b) => a * b);
      theirs.onRequest('refuse', () => new ResponseError(7, 'refused'));
      expect(await peer.remote.multiply(3, 4)).to.equal(12);
      await expectFailure(peer.remote.refuse(), 7, 'refused');
    });

    it('cancels a call to a Peer', async () => {
      const source = new CancellationTokenSource();
      const call = theirs.sendRequest('wait', source.token);
      await until(() => notes.length);
      source.cancel();
      await expectFailure(call, -32800);
    });

    it('has its handler cancelled by a Peer', async () => {
      let token;
      theirs.onRequest('wait', (given) => new Promise((resolve) => (token = given).onCancellationRequested(resolve)));
      const controller = new AbortController();
      const call = peer.call('wait', undefined, { signal: controller.signal });
      await until(() => token);
      controller.abort();
      expect((await rejection(call)).name).to.equal('AbortError');
      await until(() => token.isCancellationRequested);
    });
  });
});
