import { getEventListeners } from 'node:events';
import { expect } from 'chai';
import { Peer, portTransport } from 'xdm-sdk';
import { captureConsole, expectFailure, never, rejection, track, until } from '../support/common.js';
import { channel, pair, rawPeer, socketPair } from '../support/peers.js';

const methods = { echo: (value) => value, text: (length) => 'x'.repeat(length), nest, never, keep() {} };

function nest(depth) {
  let value = 1;
  while (depth--) value = [value];
  return value;
}

describe('limits', () => {
  async function expectLimit(client, attempt, name) {
    await expectFailure(attempt, 'LIMIT_EXCEEDED', `limits.${name}`);
    expect(await client.remote.echo('alive')).to.equal('alive');
  }

  it('refuses more than 64 MiB of text, as an argument or a result', async () => {
    const [client] = pair({ methods });
    const length = 64 * 1024 * 1024 + 1;
    await expectLimit(client, client.remote.echo('x'.repeat(length)), 'messageSize');
    await expectLimit(client, client.remote.echo([new Date(), 'x'.repeat(length)]), 'messageSize');
    await expectLimit(client, client.remote.text(length), 'messageSize');
  });

  it("applies the receiver's size limit to requests and responses", async () => {
    const [client] = pair({ methods, limits: { messageSize: 1000 } });
    await expectLimit(client, client.remote.echo('x'.repeat(2000)), 'messageSize');
    const [strict] = pair({ methods }, { limits: { messageSize: 1000 } });
    await expectLimit(strict, strict.remote.text(2000), 'messageSize');
  });

  it('finds the id of an oversized request at its end, and never answers a notification', async () => {
    const logged = captureConsole('error');
    const { exchange } = rawPeer({ methods, limits: { messageSize: 1000 } });
    const message = { jsonrpc: '2.0', method: 'echo', params: [{ id: 1, text: 'x'.repeat(2000) }] };
    expect(await exchange(JSON.stringify(message))).to.eql([]);
    expect(JSON.parse(await exchange(JSON.stringify({ ...message, id: 'last' }))).id).to.equal('last');
    expect(logged.map(([, error]) => error.message)).to.eql([
      'A message received for "echo" exceeds limits.messageSize (1000).',
    ]);
  });

  it('refuses more text than a string can hold', async () => {
    const text = 'x'.repeat(64 * 1024 * 1024);
    for (const options of [{}, { plain: true }]) {
      const [client] = pair({ methods }, {}, options);
      await expectLimit(client, client.remote.echo(Array(10).fill(text)), 'messageSize');
    }
  });

  it("applies the receiver's depth to requests and responses, however they travel", async () => {
    const strict = { limits: { depth: 5 } };
    for (const [options, extra] of [
      [{}, 1],
      [{}, new Date(1)],
      [{ plain: true }, 1],
    ]) {
      const [client] = pair({ methods, ...strict }, {}, options);
      expect(await client.remote.echo(nest(5), extra)).to.eql(nest(5));
      const burst = Array.from({ length: 5 }, () => client.remote.keep(nest(6), extra));
      await Promise.all(burst.map((call) => expectLimit(client, call, 'depth')));
      const [caller] = pair({ methods }, strict, options);
      await expectLimit(caller, caller.remote.nest(7), 'depth');
    }
  });

  it('frees the functions of a message that is refused for its size or depth', async () => {
    const big = () => ['x'.repeat(2000), { 'rpc.refs': [] }, () => {}];
    const deep = () => [nest(9), () => {}];
    const limits = { messageSize: 1000, depth: 5 };
    for (const [name, make] of Object.entries({ messageSize: big, depth: deep })) {
      const [client] = await socketPair({ methods, limits });
      const [strict, server] = await socketPair({ methods: { ...methods, make } }, { limits });
      await expectLimit(client, client.remote.keep(make()), name);
      await expectLimit(strict, strict.remote.make(), name);
      await until(() => !client.stats().exported && !server.stats().exported);
    }
  });

  it('refuses nesting past 256', async () => {
    const [client] = pair({ methods });
    expect(await client.remote.echo(nest(256))).to.eql(nest(256));
    await expectLimit(client, client.remote.echo(nest(257)), 'depth');
    await expectLimit(client, client.remote.nest(100_000), 'depth');
  });

  it('refuses a batch of more than 10,000', async () => {
    const { exchange } = rawPeer({ methods });
    const batch = (length) => Array.from({ length }, (_, id) => ({ jsonrpc: '2.0', id, method: 'keep' }));
    expect((await exchange(batch(10_001)))[0].error.message).to.contain('limits.batchSize');
    expect((await exchange(batch(10_000)))[0]).to.have.length(10_000);
  });

  it('refuses more than 100,000 queued calls or notifications', async () => {
    const [caller, notifier] = [0, 1].map(() => track(new Peer(portTransport(channel()[0]))));
    for (let count = 0; count < 100_000; count++) {
      caller.call('x');
      notifier.notify('x');
    }
    await expectFailure(caller.call('x'), 'LIMIT_EXCEEDED', 'limits.calls');
    await expectFailure(() => notifier.notify('x'), 'LIMIT_EXCEEDED', 'limits.calls');
  });

  it('refuses calls past the number being served, until one finishes', async () => {
    let finish;
    const [client] = pair({
      methods: { ...methods, wait: () => new Promise((resolve) => (finish = resolve)) },
      limits: { calls: 2 },
    });
    client.remote.never();
    const waiting = client.remote.wait();
    await expectFailure(client.remote.echo(1), 'LIMIT_EXCEEDED', 'Serving "echo"');
    finish();
    await waiting;
    expect(await client.remote.echo(1)).to.equal(1);
  });

  it('limits live references on either side, and keeps none of a refused call', async () => {
    const functions = () => [() => {}, () => {}, () => {}];
    for (const [client] of [
      pair({ methods }, { limits: { references: 2 } }),
      pair({ methods, limits: { references: 2 } }),
    ]) {
      await expectLimit(client, client.remote.keep(functions()), 'references');
      await until(() => client.stats().exported === 0);
    }
  });

  it('puts one listener on a signal for any number of calls, and none once they are over', async () => {
    const [client] = pair({ methods });
    const controller = new AbortController();
    const { signal } = controller;
    const start = (method) => Array.from({ length: 50 }, () => client.call(method, [], { signal }));
    const answered = start('keep');
    expect(getEventListeners(signal, 'abort')).to.have.length(1);
    await Promise.all(answered);
    expect(getEventListeners(signal, 'abort')).to.have.length(0);
    const aborted = start('never').map(rejection);
    controller.abort('enough');
    expect(await Promise.all(aborted)).to.eql(Array(50).fill('enough'));
  });
});
