import { expect } from 'chai';
import { observable } from 'mobx';
import { reactive } from 'vue';
import { release, transfer } from 'xdm-sdk';
import { captureConsole, expectFailure, IDLE, never, rejection, until } from '../support/common.js';
import { collectGarbage, pair } from '../support/peers.js';

const echo = (value) => value;

describe('values', () => {
  for (const [name, wrap] of [
    ['Vue', reactive],
    ['MobX', observable],
  ]) {
    it(`delivers ${name} state as plain data`, async () => {
      const [client] = pair({ methods: { echo } });
      for (const make of [
        () => ({ list: [{ a: 1 }] }),
        () => ({ list: [{ at: new Date(1) }], map: new Map([['k', { a: 1 }]]), set: new Set([1]) }),
      ]) {
        expect(await client.remote.echo(wrap(make()))).to.eql(make());
      }
    });
  }

  it('captures arguments at the call, queued or not', async () => {
    const [client] = pair({ methods: { echo } });
    for (const phase of ['queued', 'open']) {
      const plain = { n: 0 };
      const rich = { bytes: new Uint8Array(1), date: new Date(0) };
      const calls = [1, 2, 3, 4, 5].flatMap((n) => {
        plain.n = rich.bytes[0] = rich.date.setTime(n);
        return [client.remote.echo(plain), client.remote.echo(rich)];
      });
      const seen = (await Promise.all(calls)).map((value) => value.n ?? value.bytes[0] * value.date.getTime());
      expect(seen, phase).to.eql([1, 1, 2, 4, 3, 9, 4, 16, 5, 25]);
    }
  });

  it('fails one call for one bad value, naming where, queued or not', async () => {
    const [client] = pair({ methods: { echo, bad: () => ({ list: [Symbol()] }) } });
    for (let round = 0; round < 2; round++) {
      const calls = [1, 2, 3, { fn() {}, deep: new WeakMap() }, 5].map((value) => client.remote.echo(value));
      await expectFailure(calls.splice(3, 1)[0], 'UNSERIALIZABLE', '"echo"', 'params[0].deep (WeakMap)');
      expect(await Promise.all(calls)).to.eql([1, 2, 3, 5]);
    }
    await expectFailure(client.remote.bad(), 'UNSERIALIZABLE', 'result.list[0] (symbol)');
    expect(client.stats()).to.eql(IDLE);
  });

  it('sends what toJSON gives, unless the value has a type of its own', async () => {
    const [client] = pair({ methods: { echo, user: () => new User() } });
    class User {
      name = 'Ada';
      _refreshToken = 'secret';
      toJSON() {
        return { name: this.name, since: new Date(1) };
      }
    }
    class Tagged extends User {
      [Symbol.toStringTag] = 'Model';
    }
    class List extends Array {
      toJSON = () => 'text';
    }
    const user = { name: 'Ada', since: new Date(1) };
    const spread = {
      count: 1,
      toJSON() {
        return { ...this, count: this.count + 1 };
      },
    };
    const sent = [new Map([[1, new User()]]), new Tagged(), List.of(1), spread, new URL('https://a.example')];
    expect(await client.remote.echo(sent)).to.eql([
      new Map([[1, user]]),
      user,
      'text',
      { count: 2 },
      'https://a.example/',
    ]);
    expect(await client.remote.user()).to.eql(user);
    expect(await client.remote.echo([new Date(1), Buffer.from([7])])).to.eql([new Date(1), Uint8Array.of(7)]);
    const loop = { toJSON: () => ({ loop }) };
    expect(await client.remote.echo(loop)).to.satisfy((copy) => copy.loop === copy);
  });

  it('names a getter that throws', async () => {
    const [client] = pair({ methods: { echo } });
    const broken = Object.defineProperty({}, 'a', { enumerable: true, get: () => JSON.parse('{') });
    await expectFailure(client.remote.echo(broken), 'UNSERIALIZABLE', 'SyntaxError');
  });

  it('refuses cycles, holes and undefined items on a text transport', async () => {
    const [client] = pair({ methods: { echo } }, {}, { plain: true });
    const cycle = {};
    cycle.self = cycle;
    await expectFailure(client.remote.echo(cycle), 'UNSERIALIZABLE', 'circular');
    await expectFailure(client.remote.echo(new Array(2)), 'UNSERIALIZABLE', 'params[0]');
    await expectFailure(client.remote.echo([undefined, 1]), 'UNSERIALIZABLE', 'params[0][0] (undefined)');
  });

  it("brings an error's own code along with its data, under debug", async () => {
    const fail = (fields) => Promise.reject(Object.assign(new Error('missing'), fields));
    captureConsole('log');
    const [client] = pair({ methods: { fail }, debug: true });
    const error = await expectFailure(client.remote.fail({ code: 'ENOENT', data: { path: '/a' } }), -32099);
    expect([error.remoteCode, error.data]).to.eql(['ENOENT', { path: '/a' }]);
    expect(await rejection(client.remote.fail({}))).not.to.have.property('remoteCode');
  });

  it('keeps a __proto__ key as data', async () => {
    const [client] = pair({ methods: { echo } });
    for (const extra of [1, () => {}]) {
      const [copy] = await client.remote.echo([JSON.parse('{"__proto__":{"admin":true}}'), extra]);
      expect([copy.admin, {}.admin, Object.keys(copy)]).to.eql([undefined, undefined, ['__proto__']]);
    }
  });

  it('transfers what is listed, and a port', async () => {
    const [client] = pair({ methods: { greet: ({ port }) => port.postMessage('hi') } });
    const { port1, port2 } = new MessageChannel();
    const kept = new Uint8Array(4);
    await client.remote.greet(transfer({ port: port2, kept }, [port2]));
    expect(await new Promise((resolve) => port1.once('message', resolve))).to.equal('hi');
    expect(kept.byteLength).to.equal(4);
    await expectFailure(() => transfer(5), 'INVALID_CONFIG', 'transfer()');
  });

  it('resumes the caller before a notification that was sent after the answer', async () => {
    const order = [];
    const [client, server] = pair(
      { methods: { get() {}, announce: () => server.notify('heard') } },
      { methods: { heard: () => void order.push('heard') } },
    );
    await client.ready;
    const calls = Array.from({ length: 10 }, () => client.remote.get().then(() => order.push('answer')));
    await Promise.all([...calls, client.remote.announce()]);
    expect(order).to.eql([...Array(10).fill('answer'), 'heard']);
  });

  it('lets no slow call hold back another', async () => {
    const [client] = pair({ methods: { never, echo } });
    await client.ready;
    const calls = Array.from({ length: 20 }, (_, index) =>
      index % 2 ? client.remote.echo(index) : void client.remote.never(),
    );
    expect((await Promise.all(calls)).filter(Boolean)).to.have.length(10);
  });
});

describe('references', () => {
  it('frees a function that was collected, but not one that is held', async () => {
    let held;
    const [client, server] = pair({ methods: { drop() {}, hold: (fn) => void (held = fn) } });
    await client.remote.hold(() => 'alive');
    await client.remote.drop(() => {});
    await until(() => (collectGarbage(), client.stats().exported === 1));
    expect(server.stats().imported).to.equal(1);
    expect(await held()).to.equal('alive');
  });

  it('never breaks a call when a release crosses a resend', async () => {
    const [client] = pair({ methods: { drop: release, run: (fn) => fn() } });
    const fn = () => 'ran';
    client.notify('drop', [fn]);
    expect(await client.remote.run(fn)).to.equal('ran');
  });

  it('frees those of a call that nobody takes: unknown, withdrawn or answered late', async () => {
    let finish;
    const [client, server] = pair({ methods: { slow: () => new Promise((resolve) => (finish = resolve)), echo } });
    const controller = new AbortController();
    const withdrawn = rejection(client.call('echo', [() => {}], { signal: controller.signal }));
    controller.abort();
    await withdrawn;
    await expectFailure(
      client.remote.missing(() => {}),
      -32601,
    );
    await expectFailure(client.call('slow', [], { timeout: 1 }), 'TIMEOUT');
    finish({ fn() {} });
    await client.remote.echo();
    await client.remote.echo();
    expect([client.stats(), server.stats()]).to.eql([IDLE, IDLE]);
  });

  it('frees all on disconnecting', async () => {
    let held;
    const [client, server] = pair({ methods: { hold: (fn) => void (held = fn) } });
    await client.remote.hold(() => {});
    client.destroy();
    await until(() => server.state !== 'open');
    expect([client.stats(), server.stats()]).to.eql([IDLE, IDLE]);
    await expectFailure(held(), 'DISCONNECTED');
  });
});
