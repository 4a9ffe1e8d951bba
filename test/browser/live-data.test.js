import { expect } from 'chai';
import { expectFailure, IDLE, nextEvent } from '../support/common.js';
import { connected, host, inGuest } from './support.js';

const dataOf = (rpc) => inGuest(rpc, () => window.host.data);
const callData = (rpc, name, ...args) =>
  inGuest(rpc, (name, ...args) => window.host.data[name](...args), name, ...args);

async function reload(rpc) {
  rpc.notify('run', ['() => location.reload()']);
  await nextEvent(rpc, 'connect');
}

describe('live data', () => {
  it('merges one level deep, and loses nothing before a connection or across a reload', async () => {
    const rpc = host({ data: { a: 1, b: { deep: 1 }, gone: 1 } });
    rpc.update({ a: 2 });
    await inGuest(rpc, () => void window.host.on('data', (data) => (window.heard = data)));
    rpc.update({ b: { other: 2 }, gone: undefined });
    expect(await inGuest(rpc, () => window.heard)).to.eql({ a: 2, b: { other: 2 } });
    rpc.on('disconnect', () => rpc.update({ a: 3 }));
    await reload(rpc);
    expect(await dataOf(rpc)).to.eql({ a: 3, b: { other: 2 } });
  });

  it('gives a guest that takes over what was updated as the last one left', async () => {
    const rpc = await connected({ data: { a: 1 } });
    rpc.on('disconnect', () => rpc.update({ a: 2 }));
    rpc.notify('run', ['() => void (window.host = new xdm.Rpc({ acl: "*" }, { methods: { run } }))']);
    await nextEvent(rpc, 'connect');
    expect(await dataOf(rpc)).to.eql({ a: 2 });
  });

  it('lets no update that waited for a connection undo a later one', async () => {
    const rpc = await connected({ data: { a: 1 } });
    rpc.iframe.parentNode.append(rpc.iframe);
    rpc.update({ a: 2 });
    rpc.update({ a: 3 });
    expect(await dataOf(rpc)).to.eql({ a: 3 });
  });

  it('carries functions at any depth and at every connection', async () => {
    const rpc = host({ data: { double: async (n) => n * 2, list: [{ fail: () => Promise.reject(new Error('no')) }] } });
    for (let round = 0; round < 2; round++) {
      expect(await callData(rpc, 'double', 4)).to.equal(8);
      await expectFailure(
        inGuest(rpc, () => window.host.data.list[0].fail()),
        -32099,
        'no',
      );
      await reload(rpc);
    }
    expect(rpc.stats()).to.eql(IDLE);
  });

  it('sends nothing for an equal value, and calls the latest function', async () => {
    const make = (answer) => ({ at: new Date(5), tags: new Set(['a']), nested: { list: [1] }, ask: () => answer });
    const rpc = await connected({ data: make('first') });
    await inGuest(rpc, () => void (window.ask = window.host.data.ask));
    const sent = [];
    const stop = rpc.on('message', ({ message }) => sent.push(message));
    rpc.update(make('second'));
    stop();
    expect([sent, await inGuest(rpc, () => window.ask())]).to.eql([[], 'second']);
    rpc.update({ ask: undefined, at: new Date(6) });
    await expectFailure(
      inGuest(rpc, () => window.ask()),
      -32601,
      'data.ask',
    );
    expect((await dataOf(rpc)).at).to.eql(new Date(6));
  });

  it('sends what toJSON gives, of the data itself and of an update too', async () => {
    const record = (shown) => Object.assign(Object.create({ toJSON: () => shown }), { _refreshToken: 'secret' });
    const rpc = await connected({ data: record({ user: record({ name: 'Ada' }) }) });
    rpc.update(record({ theme: 'dark' }));
    expect(await dataOf(rpc)).to.eql({ user: { name: 'Ada' }, theme: 'dark' });
  });

  it('refuses by name, and keeps what it had', async () => {
    const rpc = await connected({ data: { a: 1 } });
    await expectFailure(() => rpc.update({ node: document.body }), 'INVALID_CONFIG', '"data"');
    await expectFailure(() => rpc.update('dark'), 'INVALID_CONFIG', 'update()');
    await expectFailure(() => host({ legacy: true }).update({}), 'INVALID_CONFIG', 'old wire');
    await expectFailure(
      inGuest(rpc, () => window.host.update({})),
      -32099,
      'on a host',
    );
    expect(await dataOf(rpc)).to.eql({ a: 1 });
  });
});
