import { expect } from 'chai';
import { RpcError } from 'xdm-sdk';
import { expectFailure, IDLE, nextEvent, rejection, track } from '../support/common.js';
import { connected, host, inGuest } from '../support/karma.js';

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
    const rpc = host({
      data: { double: async (n) => n * 2, list: [{ fail: () => Promise.reject(new RpcError(400, 'no')) }] },
    });
    for (let round = 0; round < 2; round++) {
      expect(await callData(rpc, 'double', 4)).to.equal(8);
      await expectFailure(
        inGuest(rpc, () => window.host.data.list[0].fail()),
        400,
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

describe("a site's function", () => {
  /** Returns a list that fills with the page's uncaught errors, which would otherwise fail the test. */
  function captureUncaught() {
    const [errors, { onerror }] = [[], window];
    window.onerror = (_message, _file, _line, _column, error) => !!errors.push(error);
    track(() => (window.onerror = onerror));
    return errors;
  }

  it('named onX is awaited, and its result stays with the site', async () => {
    const saved = [];
    const save = async (booking) => (saved.push(await booking), { address: 'secret' });
    const data = { onBooked: save, onFetched: () => new Response(), on: { paid: save }, deep: { onEach: [save] } };
    const rpc = await connected({ data });
    const results = await inGuest(rpc, async () => {
      const { onBooked, onFetched, on, deep } = window.host.data;
      return [await onBooked(1), await onFetched(), await on.paid(2), await deep.onEach[0](3)];
    });
    results.push(await inGuest(rpc, ({ onDone }) => onDone(4), { onDone: save }));
    expect([results, saved]).to.eql([Array(5).fill(undefined), [1, 2, 3, 4]]);
  });

  it('answers if it is listed, or has another name', async () => {
    const answer = () => 'yes';
    const data = { onSubmit: answer, online: answer, onBoarding: { step: answer } };
    const rpc = await connected({ data, answers: ['onSubmit'] });
    const results = await inGuest(rpc, () => {
      const { onSubmit, online, onBoarding } = window.host.data;
      return Promise.all([onSubmit(), online(), onBoarding.step()]);
    });
    expect(results).to.eql(['yes', 'yes', 'yes']);
  });

  it('that throws tells the site why, and the guest only that it failed', async () => {
    const uncaught = captureUncaught();
    const thrown = Object.assign(new Error('secret'), { name: 'secret', code: 'secret', request: 'secret' });
    const fail = () => Promise.reject(thrown);
    async function* rows() {
      yield await fail();
    }
    const rpc = await connected({ data: { onBooked: fail, getToken: fail, getCart: () => ({ save: fail }), rows } });
    const attempts = [
      () => window.host.data.onBooked(),
      () => window.host.data.getToken(),
      async () => (await window.host.data.getCart()).save(),
      async () => (await window.host.data.rows()).next(),
      (given) => given(),
    ];
    for (const attempt of attempts) {
      const error = await rejection(inGuest(rpc, attempt, fail));
      expect(JSON.stringify([error, error.message]))
        .to.contain('failed')
        .and.not.contain('secret');
    }
    expect(uncaught).to.eql(attempts.map(() => thrown));
  });
});
