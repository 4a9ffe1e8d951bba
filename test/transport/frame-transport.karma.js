import { expect } from 'chai';
import { Peer, portTransport } from 'xdm-sdk';
import { frameTransport, relay } from 'xdm-sdk/transports';
import { expectFailure, track, until } from '../support/common.js';
import { element, GUEST, loaded, OTHER, page, told } from '../support/karma.js';

/** Answers `add`, posts what `say` gives it, goes where `go` says, and tells of all else. */
function foreignServer(greeting) {
  addEventListener('message', ({ data }) => {
    const { id, method, params } = data;
    if (method === 'add') parent.postMessage({ jsonrpc: '2.0', id, result: params[0] + params[1] }, '*');
    else if (method === 'say') params.forEach((message) => parent.postMessage(message, '*'));
    else if (method === 'go') location.href = params[0];
    else window.tell(data);
  });
  if (greeting) parent.postMessage(greeting, '*');
}

const request = (id, method) => ({ jsonrpc: '2.0', id, method });
const serverPage = (site, greeting = null) => page(foreignServer, { site, library: '', args: [greeting] });

function join(origins, api, src = serverPage(GUEST)) {
  const iframe = element('iframe', { src });
  return [track(new Peer(frameTransport({ window: iframe.contentWindow, origins }), api)), iframe];
}

describe('frameTransport', () => {
  it('holds calls for a new frame until it loads, whatever the form of origins', async () => {
    for (const origins of [GUEST, 'http://127.0.0.1:*', /http:\/\/127.*/, '*'])
      expect(await join(origins)[0].remote.add(1, 2)).to.equal(3);
  });

  it("answers JSON-RPC alone, and no other script's messages", async () => {
    const news = told();
    const [peer] = join(GUEST, { methods: { one: () => 1, none() {} } });
    const noise = [
      'text',
      '{"jsonrpc":"2.0","id":1,"method":"one"}',
      null,
      { type: 'ad', id: 1, method: 'one' },
      [],
      [1],
      { jsonrpc: '2.0' },
    ];
    peer.notify('say', [...noise, request(1, 'one'), request(2, 'none'), [request(3, 'one')]]);
    await until(() => news.length >= 3);
    expect([...news]).to.eql([
      { jsonrpc: '2.0', id: 1, result: 1 },
      { jsonrpc: '2.0', id: 2, result: {} },
      [{ jsonrpc: '2.0', id: 3, result: 1 }],
    ]);
  });

  it('neither hears nor tells another window, or its own on another origin', async () => {
    const [news, heard] = [told(), []];
    const [peer, iframe] = join(GUEST, { fallback: (method) => void heard.push(method) });
    await peer.remote.add(1, 2);
    await loaded(element('iframe', { src: serverPage(GUEST, request(1, 'from a sibling')) }));
    peer.notify('go', [serverPage(OTHER, request(1, 'from elsewhere'))]);
    await loaded(iframe);
    peer.notify('secret');
    iframe.contentWindow.postMessage('fence', '*');
    expect([await news.next(), heard]).to.eql(['fence', []]);
  });

  it('ends when the frame is removed, and refuses what JSON cannot carry', async () => {
    const [peer, iframe] = join(GUEST);
    await peer.ready;
    await expectFailure(
      peer.remote.add(() => {}),
      'UNSERIALIZABLE',
      'params[0]',
    );
    const waiting = peer.remote.unanswered();
    iframe.remove();
    await expectFailure(waiting, 'DISCONNECTED', 'removed');
  });

  it('ends a relay when its frame has gone', async () => {
    const iframe = element('iframe', { src: serverPage(GUEST) });
    const { port1, port2 } = new MessageChannel();
    track(relay(portTransport(port2), frameTransport({ window: iframe.contentWindow, origins: GUEST })));
    const peer = track(new Peer(portTransport(port1)));
    expect(await peer.remote.add(1, 2)).to.equal(3);
    iframe.remove();
    await expectFailure(peer.remote.add(1, 2), 'DISCONNECTED');
  });

  it('names a bad option', async () => {
    const iframe = element('iframe');
    for (const given of [undefined, null, iframe, window])
      await expectFailure(() => frameTransport({ window: given, origins: '*' }), 'INVALID_CONFIG', '"window"');
    await expectFailure(() => frameTransport({ window: iframe.contentWindow }), 'INVALID_CONFIG', '"origins"');
  });
});
