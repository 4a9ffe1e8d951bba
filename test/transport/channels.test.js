import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { expect } from 'chai';
import WebSocket, { WebSocketServer } from 'ws';
import * as library from 'xdm-sdk';
import { relay, socketTransport } from 'xdm-sdk/transports';
import { serveContract } from '../fixtures/contract-api.js';
import { captureConsole, expectFailure, IDLE, nextEvent, track, until } from '../support/common.js';
import { describeContract } from '../support/contract.js';
import { startSite } from '../support/server.js';
import { channel, released, socketPair, sockets } from '../support/peers.js';

const { Peer, portTransport, transfer } = library;

describe('channels in Node', () => {
  let site;
  before(async () => (site = await startSite()));
  after(() => site.close());

  const socketTo = (path) => socketTransport(new WebSocket(`ws://127.0.0.1:${site.port}${path}`));

  function startWorker() {
    const worker = new Worker(new URL('../fixtures/node-worker.js', import.meta.url));
    track(() => worker.terminate());
    return worker;
  }

  function served(options) {
    const [near, far] = channel();
    track(serveContract(library, (api) => new Peer(portTransport(far, options), api)));
    return portTransport(near, options);
  }

  function relayedTo(transport, onEnd) {
    const [near, middle] = channel();
    track(relay(portTransport(middle), transport, onEnd));
    return portTransport(near);
  }

  describeContract('worker_threads', { clones: true, connect: (api) => new Peer(portTransport(startWorker()), api) });
  describeContract('ws', { clones: false, connect: (api) => new Peer(socketTo('/ws/own'), api) });
  describeContract('a relay between ports', { clones: true, connect: (api) => new Peer(relayedTo(served()), api) });

  it('closes when the worker exits', async () => {
    const worker = startWorker();
    const peer = track(new Peer(portTransport(worker)));
    await peer.ready;
    const call = expectFailure(peer.remote.waitForAbort(), 'DISCONNECTED');
    await worker.terminate();
    await call;
    expect(peer.state).to.equal('closed');
  });

  it('names a worker that dies before it speaks', async () => {
    const worker = new Worker('syntax error', { eval: true }).on('error', () => {});
    await expectFailure(new Peer(portTransport(worker)).ready, 'LOAD_FAILED', 'worker');
  });

  it('gives up on a side that never starts, if asked to, and still lets it come late', async () => {
    const [near, far] = channel();
    const peer = track(new Peer(portTransport(near), { connectTimeout: 1 }));
    await expectFailure(peer.ready, 'CONNECT_TIMEOUT', 'Peer');
    track(new Peer(portTransport(far), { methods: { one: () => 1 } }));
    expect(await peer.remote.one()).to.equal(1);
    await expectFailure(
      () => new Peer(portTransport(near), { connectTimeout: '5' }),
      'INVALID_CONFIG',
      'connectTimeout',
    );
  });

  it('keeps the channels of one port apart, and refuses a clash', async () => {
    const [near, far] = channel();
    const names = ['a', undefined, 'b'];
    const open = (port, name) =>
      track(new Peer(portTransport(port, { channel: name }), { methods: { who: (at) => [name, at] } }));
    const peers = names.map((name) => open(far, name) && open(near, name));
    const at = new Date(1);
    expect(await Promise.all(peers.map((peer) => peer.remote.who(at)))).to.eql(names.map((name) => [name, at]));
    peers[0].destroy();
    open(near, 'a');
    await expectFailure(() => open(near, 'a'), 'INVALID_CONFIG', '"channel"');
    await expectFailure(() => portTransport(near, { plain: true, channel: 'a' }), 'INVALID_CONFIG', 'channel');
  });

  it('hears a long synchronous loop while it runs', async () => {
    const gate = new Int32Array(new SharedArrayBuffer(4));
    const peer = track(new Peer(portTransport(startWorker())));
    // The loop ends only once this side has heard its tenth report.
    peer.subscribe('progress', (count) => count === 10 && Atomics.store(gate, 0, 1));
    expect(await peer.remote.spinUntil(gate)).to.be.at.least(10);
  });

  it('sends the first message of a turn before the turn ends', async () => {
    const gate = new Int32Array(new SharedArrayBuffer(4));
    const peer = track(new Peer(portTransport(startWorker())));
    await peer.remote.holdGate(gate);
    peer.notify('openGate');
    expect(Atomics.wait(gate, 0, 0, 20_000)).not.to.equal('timed-out');
  });

  it('rejects queued calls when a socket cannot open, or has closed', async () => {
    const closed = await startSite();
    closed.close();
    const socket = new WebSocket(`ws://127.0.0.1:${closed.port}`);
    const peer = new Peer(socketTransport(socket));
    await expectFailure(Promise.all([peer.remote.x(), peer.ready]), 'DISCONNECTED', '1006');
    await expectFailure(new Peer(socketTransport(socket)).ready, 'DISCONNECTED', 'before the peer');
  });

  it('reads binary frames as text', async () => {
    const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
    track(() => server.close());
    server.on('connection', (socket) =>
      socket.on('message', () => socket.send(Buffer.from('{"jsonrpc":"2.0","id":1,"result":"é"}'))),
    );
    await once(server, 'listening');
    const peer = track(new Peer(socketTransport(new WebSocket(`ws://127.0.0.1:${server.address().port}`))));
    expect(await peer.remote.get()).to.equal('é');
  });

  it('fails the one call that has more bytes than a socket takes, directly or through a relay', async () => {
    const long = '漢'.repeat(36e6);
    const methods = { keep() {}, long: () => long };
    const [direct] = await socketPair({ methods });
    const [near, far] = await sockets();
    track(new Peer(socketTransport(far), { methods }));
    for (const peer of [direct, track(new Peer(relayedTo(socketTransport(near))))]) {
      await expectFailure(peer.remote.keep(long), 'LIMIT_EXCEEDED', 'bytes');
      await peer.remote.keep();
    }
    await expectFailure(direct.remote.long(), 'LIMIT_EXCEEDED', 'bytes');
  });

  it('resumes the caller before a message that followed its answer on a socket', async () => {
    const order = [];
    const [client, server] = await socketPair({ methods: { get() {}, announce: () => server.publish('news') } });
    client.subscribe('news', () => order.push('news'));
    await Promise.all([client.remote.get().then(() => order.push('answer')), client.remote.announce()]);
    expect(order).to.eql(['answer', 'news']);
  });

  describe('relay', () => {
    it('frees the functions of a message that it refuses', async () => {
      const peer = track(
        new Peer(relayedTo(served({ plain: true })), { methods: { make: () => [new Date(), () => {}] } }),
      );
      await expectFailure(
        peer.remote.echo(new Date(), () => {}),
        'UNSERIALIZABLE',
      );
      await expectFailure(peer.remote.callBack('make', []), -32099, 'result[0] (Date)');
      expect(peer.stats()).to.eql(IDLE);
    });

    it('passes on an error without the fields that its other side cannot carry', async () => {
      captureConsole('log');
      const [near, middle] = channel();
      const cause = Object.assign(new Error('root'), { at: new Date() });
      const fail = () => Promise.reject(Object.assign(new Error('late', { cause }), { at: new Date(), tries: 3 }));
      const [first, second] = channel();
      track(new Peer(portTransport(second), { methods: { fail }, debug: true }));
      track(relay(portTransport(middle, { plain: true }), portTransport(first)));
      const peer = track(new Peer(portTransport(near, { plain: true })));
      const error = await expectFailure(peer.remote.fail(), -32099, 'late');
      expect([error.tries, error.at, error.cause.message, error.cause.at]).to.eql([3, undefined, 'root', undefined]);
    });

    it('reaches another library, and refuses by name what its side cannot carry', async () => {
      const peer = track(new Peer(relayedTo(socketTo('/ws/foreign')), { methods: { today: () => new Date() } }));
      expect(await peer.remote.subtract(5, 3)).to.equal(2);
      await expectFailure(peer.remote.subtract(new Date(), 1), 'UNSERIALIZABLE', 'params[0] (Date)');
      expect((await peer.remote.callBack('today', []).catch((error) => error)).message).to.contain('result (Date)');
    });

    it('carries functions onto a text transport', async () => {
      const peer = track(new Peer(relayedTo(served({ plain: true }))));
      expect(await peer.remote.apply({ nested: [{ fn: (n) => n * 2 }] })).to.equal(40);
    });

    it('passes a transferred port on', async () => {
      const peer = track(new Peer(relayedTo(served())));
      const [, port] = channel();
      await peer.remote.record(transfer(port));
      expect((await peer.remote.stats()).serving).to.equal(0);
    });

    it('logs a notification that cannot pass, and goes on', async () => {
      const logged = captureConsole('error');
      const peer = track(new Peer(relayedTo(served({ plain: true }))));
      peer.notify('record', [new Date()]);
      expect(await peer.remote.log()).to.eql([]);
      expect(logged.map(([, error]) => error.code)).to.eql(['UNSERIALIZABLE']);
    });

    it('passes on a batch from another library', async () => {
      const [port, middle] = channel();
      track(relay(portTransport(middle, { plain: true }), served({ plain: true })));
      port.postMessage([{ jsonrpc: '2.0', id: 1, method: 'math.add', params: [1, 2] }]);
      expect((await once(port, 'message'))[0]).to.eql([{ jsonrpc: '2.0', id: 1, result: 3 }]);
    });

    it("ends rather than give a new peer the old one's calls", async () => {
      let ends = 0;
      const [near, middle] = channel();
      track(relay(portTransport(middle), served(), () => ends++));
      await track(new Peer(portTransport(near))).ready;
      // Another copy of the library does not know that the port is taken.
      track(new released.Peer(released.portTransport(near)));
      expect(await until(() => ends)).to.equal(1);
    });

    it('closes the second transport if the first is already dead', async () => {
      const [dead, live] = [0, 1].map(() => new WebSocket(`ws://127.0.0.1:${site.port}/ws/foreign`));
      await Promise.all([once(dead, 'open'), once(live, 'open')]);
      dead.close();
      relay(socketTransport(dead), socketTransport(live));
      expect(live.readyState).to.equal(WebSocket.CLOSING);
    });

    it('closes a port that had yet to start, too', async () => {
      const [dead] = await sockets();
      dead.close();
      let ends = 0;
      relay(socketTransport(dead), portTransport(channel()[0]), () => ends++);
      expect(ends).to.equal(1);
    });

    it('ends once when either end goes', async () => {
      let ends = 0;
      const peer = track(new Peer(relayedTo(socketTo('/ws/foreign'), () => ends++)));
      const gone = nextEvent(peer, 'disconnect');
      await expectFailure(peer.remote.hangUp(), 'DISCONNECTED');
      await gone;
      expect(await until(() => ends)).to.equal(1);
    });
  });
});
