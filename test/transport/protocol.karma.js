// Version 1 of the wire, written by hand from docs/protocol.md. Deployed peers speak exactly this, so never edit it
// to suit a change. The hand-written side also sends members and signals from a future version.
import { expect } from 'chai';
import { version } from 'xdm-sdk';
import { until } from '../support/common.js';
import { element, GUEST, guestPage, host, listenTo, page, told } from '../support/karma.js';

function handWrittenGuest() {
  const post = (signal, ports) => parent.postMessage(JSON.stringify({ xdm: 2, future: true, ...signal }), '*', ports);
  const { port1: port, port2 } = new MessageChannel();
  let accepted;
  addEventListener('message', ({ data }) => {
    const { type, host } = JSON.parse(data);
    if (type === 'invite' && !accepted) post({ type: 'accept', host: (accepted = host) }, [port2]);
  });
  port.onmessage = ({ data }) => {
    for (const message of typeof data === 'string' ? data.split('\x1e').map((text) => JSON.parse(text)) : [data])
      window.tell(message);
    if (data.type !== 'welcome') return;
    port.postMessage({ xdm: 2, type: 'future' });
    port.postMessage(
      '{"jsonrpc":"2.0","id":"a","method":"nothing"}\x1e{broken\x1e{"jsonrpc":"2.0","method":"rpc.future"}',
    );
    port.postMessage({
      jsonrpc: '2.0',
      id: 'b',
      method: 'drain',
      params: ['here'],
      'rpc.refs': [['here', 'promise', 7]],
    });
  };
  post({ type: 'hello' });
}

describe('protocol version 1', () => {
  it('a host serves a guest written by hand', async () => {
    const news = told();
    host(
      { remote: page(handWrittenGuest, { library: '' }), data: 'start' },
      { methods: { nothing() {}, drain: () => 1 } },
    );
    await until(() => news.length === 6);
    expect([...news]).to.eql([
      {
        xdm: 1,
        type: 'welcome',
        data: 'start',
        mark: news[0].mark,
        revision: 0,
        context: { display: 'inline', isOpen: true },
      },
      { jsonrpc: '2.0', id: 'a', result: null, 'rpc.void': true },
      { jsonrpc: '2.0', id: null, error: { code: -32700, message: 'Parse error' } },
      { jsonrpc: '2.0', id: 1, method: 'rpc.invoke', params: [7] },
      { jsonrpc: '2.0', method: 'rpc.release', params: [7, 1] },
      { jsonrpc: '2.0', id: 'b', result: 1 },
    ]);
  });

  it('a guest serves a host written by hand', async () => {
    const iframe = element('iframe', { src: guestPage() });
    const signals = [];
    let port;
    listenTo(window, 'message', ({ data, source, ports }) => {
      if (source !== iframe.contentWindow) return;
      signals.push(JSON.parse(data));
      if (ports.length) [port] = ports;
      else source.postMessage('{"xdm":2,"type":"invite","host":"h","channel":"c","future":true}', GUEST);
    });
    await until(() => port);
    expect(signals).to.eql([
      { xdm: 1, type: 'hello' },
      { xdm: 1, type: 'accept', host: 'h', can: ['data', 'context'], version },
    ]);

    function exchange(method, params) {
      port.postMessage({ jsonrpc: '2.0', id: 1, method, params });
      return new Promise(
        (resolve) => (port.onmessage = ({ data }) => resolve(typeof data === 'string' ? JSON.parse(data) : data)),
      );
    }
    port.postMessage({ xdm: 2, type: 'welcome', data: 'start' });
    const stream = await exchange('run', ['async function* () { yield window.host.data }']);
    expect(stream['rpc.refs']).to.eql([[stream.result, 'stream', 1]]);
    const heard = [];
    port.onmessage = ({ data }) => heard.push(...data.split('\x1e').map((text) => JSON.parse(text)));
    port.postMessage({ jsonrpc: '2.0', method: 'rpc.credit', params: [1, 5, 1000, 9] });
    await until(() => heard.length === 2);
    expect(heard).to.eql([
      { jsonrpc: '2.0', method: 'rpc.items', params: [1, 0, 'start'] },
      { jsonrpc: '2.0', method: 'rpc.end', params: [1, false] },
    ]);
    expect((await exchange('run', ['() => { throw new TypeError("no") }'])).error).to.eql({
      code: -32099,
      message: 'no',
      data: { 'rpc.error': { name: 'TypeError', message: 'no' } },
    });
    expect((await exchange('run', ['() => document'])).error).to.deep.include({
      code: -32603,
      data: { 'rpc.code': 'UNSERIALIZABLE' },
    });
    expect(await exchange('run', ['() => window.host.destroy()'])).to.deep.include({ xdm: 1, type: 'bye' });
  });
});
