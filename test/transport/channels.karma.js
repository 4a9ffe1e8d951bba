import { expect } from 'chai';
import * as library from 'xdm-sdk';
import { socketTransport, windowTransport } from 'xdm-sdk/transports';
import { serveContract } from '../fixtures/contract-api.js';
import { expectFailure, track, until } from '../support/common.js';
import { describeContract } from '../support/contract.js';
import { GUEST, host, page } from '../support/karma.js';

const { Peer, portTransport, Rpc } = library;
const FAR_END = '/bundle/test/fixtures/contract-guest.js';
const WORKER = `/same-origin${FAR_END}`;
const farPage = page(null, { library: `<script src="${FAR_END}"></script>` });
const socketTo = (path) => socketTransport(new WebSocket(GUEST.replace('http', 'ws') + path));
const serve = (transport) => track(serveContract(library, (api) => new Peer(transport, api)));

function startWorker(url, name) {
  const worker = new Worker(url, { name });
  track(() => worker.terminate());
  return portTransport(worker);
}

const CLONING_CHANNELS = {
  'a frame': (api) => host({ remote: farPage }, api),
  'a popup'(api) {
    const popup = window.open(farPage, '', 'width=300,height=200');
    track(() => popup.close());
    return new Rpc({ popup, origins: GUEST }, api);
  },
  'a MessagePort'(api) {
    const { port1, port2 } = new MessageChannel();
    serve(portTransport(port2));
    return new Peer(portTransport(port1), api);
  },
  'a dedicated worker': (api) => new Peer(startWorker(WORKER), api),
  'a shared worker': (api) => new Peer(portTransport(new SharedWorker(WORKER).port), api),
  async 'a service worker'(api) {
    const registration = await navigator.serviceWorker.register(WORKER);
    const { port1, port2 } = new MessageChannel();
    (await until(() => registration.active)).postMessage('connect', [port2]);
    return new Peer(portTransport(port1), api);
  },
  'two names in one window'(api) {
    serve(windowTransport({ name: 'content', peer: 'page' }));
    return new Peer(windowTransport({ name: 'page', peer: 'content' }), api);
  },
};

describe('channels', () => {
  for (const [name, connect] of Object.entries(CLONING_CHANNELS)) describeContract(name, { connect, clones: true });
  describeContract('a WebSocket', { connect: (api) => new Peer(socketTo('/ws/own'), api), clones: false });

  it('loses nothing sent to a worker that listens late', async () => {
    const peer = track(new Peer(startWorker(WORKER, 'late')));
    peer.notify('record', ['early']);
    expect(await peer.remote.log()).to.eql(['early']);
  });

  it('names a worker that does not load', async () => {
    await expectFailure(track(new Peer(startWorker('/same-origin/missing.js'))).ready, 'LOAD_FAILED', 'worker');
  });

  it("talks to another library's server over a WebSocket", async () => {
    const peer = track(new Peer(socketTo('/ws/foreign'), { methods: { name: () => 'browser' } }));
    expect(await peer.call('subtract', { minuend: 5, subtrahend: 3 })).to.equal(2);
    expect(await peer.remote.callBack('name', [])).to.equal('browser');
    await expectFailure(peer.remote.hangUp(), 'DISCONNECTED', '4000, asked to');
  });

  it('keeps pairs in one window apart', async () => {
    const named = (name, peer) =>
      track(new Peer(windowTransport({ name, peer }), { methods: { who: () => name + peer } }));
    const peers = [named('a', 'b'), named('c', 'a'), named('b', 'a'), named('a', 'c')];
    expect(await Promise.all(peers.map((peer) => peer.remote.who()))).to.eql(['ba', 'ac', 'ab', 'ca']);
    await expectFailure(() => named('a', 'a'), 'INVALID_CONFIG', '"peer"');
    await expectFailure(() => portTransport(window), 'INVALID_CONFIG', 'Rpc');
  });
});
