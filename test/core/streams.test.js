import { createReadStream } from 'node:fs';
import { PassThrough } from 'node:stream';
import { expect } from 'chai';
import * as library from 'xdm-sdk';
import { expectFailure, IDLE, never, rejection, track, until } from '../support/common.js';
import { channel, collectGarbage, pair, rawPeer, released, socketPair } from '../support/peers.js';

const { currentCall } = library;
const range = (length) => [...Array(length).keys()];

async function* from(items) {
  yield* items;
}

async function collect(stream, into = []) {
  for await (const item of await stream) into.push(item);
  return into;
}

/** An endless stream that counts what it has made. */
function counter() {
  const methods = {
    made: 0,
    async *count() {
      for (;;) yield methods.made++;
    },
    roundTrip() {},
  };
  return methods;
}

const expectIdle = (...peers) =>
  until(
    () => peers.every((peer) => JSON.stringify(peer.stats()) === JSON.stringify(IDLE)),
    () => JSON.stringify(peers.map((peer) => peer.stats())),
  );

describe('streams', () => {
  it('closes a Node stream that is never read, is waited on, or is returned too late', async () => {
    const [file, silent, late] = [createReadStream('package.json'), new PassThrough(), new PassThrough()];
    let finish;
    const slow = () => new Promise((resolve) => (finish = () => resolve(late)));
    const [client] = pair({ methods: { file: () => file, silent: () => silent, slow, roundTrip() {} } });
    await (await client.remote.file()).return();
    await until(() => file.closed);

    const ended = [(await client.remote.silent()).next(), client.remote.slow()].map(rejection);
    await client.remote.roundTrip();
    client.destroy();
    await Promise.all([...ended, until(() => silent.destroyed)]);
    finish();
    await until(() => late.destroyed);
  });

  it('captures each item as it is yielded', async () => {
    async function* reuse() {
      for (const row = { n: 0 }; row.n < 5; row.n++) yield row;
    }
    const seen = [];
    for await (const { n } of await pair({ methods: { reuse } })[0].remote.reuse()) seen.push(n);
    expect(seen).to.eql([0, 1, 2, 3, 4]);
  });

  it("ends with the call's signal, which an idle producer hears", async () => {
    let ended = false;
    async function* idle() {
      const { signal } = currentCall();
      yield 1;
      await new Promise((resolve) => signal.addEventListener('abort', resolve));
      ended = true;
    }
    const [client, server] = pair({ methods: { idle } });
    const controller = new AbortController();
    const stream = await client.call('idle', [], { signal: controller.signal });
    await stream.next();
    const waiting = stream.next();
    controller.abort('stop');
    expect(await rejection(waiting)).to.equal('stop');
    await until(() => ended && !client.stats().pending);
    expect([client.stats(), server.stats()]).to.eql([IDLE, IDLE]);
  });

  it('cancels a ReadableStream that is never read', async () => {
    let cancelled = false;
    const [client] = pair({ methods: { open: () => new ReadableStream({ cancel: () => void (cancelled = true) }) } });
    await (await client.remote.open()).return();
    await until(() => cancelled);
  });

  it('ends at an item that cannot be sent', async () => {
    async function* mixed() {
      yield* [1, Symbol(), 3];
    }
    const stream = await pair({ methods: { mixed } })[0].remote.mixed();
    expect((await stream.next()).value).to.equal(1);
    await expectFailure(stream.next(), 'UNSERIALIZABLE');
    expect((await stream.next()).done).to.equal(true);
  });

  it('takes a few messages for three items, and few more for thousands', async () => {
    for (const [length, most] of [
      [3, 12],
      [5000, 200],
    ]) {
      const [client, server] = pair({ methods: { list: () => from(range(length)) } });
      let messages = 0;
      client.on('message', () => messages++);
      expect(await collect(client.remote.list())).to.eql(range(length));
      await expectIdle(client, server);
      expect(messages).to.be.at.most(most);
    }
  });

  it('holds no call while it is idle, and still hears of a disconnect', async () => {
    async function* idle() {
      yield 1;
      await never();
    }
    const [client, server] = pair({ methods: { idle } });
    const stream = await client.remote.idle();
    await stream.next();
    const waiting = stream.next();
    expect([client.stats(), server.stats()]).to.eql([
      { ...IDLE, imported: 1 },
      { ...IDLE, exported: 1 },
    ]);
    server.destroy();
    await expectFailure(waiting, 'DISCONNECTED');
  });

  for (const [name, near, far, make] of [
    ['of plain items', library, library, Number],
    ['of cloned items', library, library, BigInt],
    ['from the last release', library, released, Number],
  ]) {
    it(`keeps 1,000 streams ${name} alive at once`, async () => {
      const items = range(name === 'of plain items' ? 300 : 110).map(make);
      const [first, second] = channel();
      const client = track(new near.Peer(near.portTransport(first)));
      track(new far.Peer(far.portTransport(second), { methods: { list: () => from(items) } }));
      const lists = await Promise.all(range(1000).map(() => collect(client.remote.list())));
      expect(new Set(lists.map(String))).to.eql(new Set([String(items)]));
    });
  }

  it("honours the narrower of both sides' windows, and bounds an endless one", async () => {
    for (const [own, theirs, made] of [
      [256, 2, 2],
      [3, 256, 3],
      [Infinity, Infinity, 10_000],
    ]) {
      const methods = counter();
      const [client] = pair({ methods, limits: { streamWindow: theirs } }, { limits: { streamWindow: own } });
      const stream = await client.remote.count();
      await stream.next();
      await client.remote.roundTrip();
      expect(methods.made).to.equal(made);
      const later = await Promise.all(range(9).map(() => stream.next()));
      expect(later.map(({ value }) => value - 1)).to.eql(range(9));
    }
  });

  it("ends only the one of a call's streams that is left, and the call with the last", async () => {
    const aborted = [];
    async function* watch(name) {
      const { signal } = currentCall();
      signal.addEventListener('abort', () => aborted.push(name));
      while (!signal.aborted) yield name;
    }
    function both() {
      currentCall().signal.addEventListener('abort', () => aborted.push('call'));
      return [watch('first'), watch('second')];
    }
    const [client, server] = pair({ methods: { both } });
    const [first, second] = await client.remote.both();
    await Promise.all([first.next(), second.next()]);
    await first.return();
    for (let count = 0; count < 600; count++) expect((await second.next()).value).to.equal('second');
    expect(aborted).to.eql(['first']);
    await second.return();
    await expectIdle(client, server);
    expect(aborted).to.eql(['first', 'second', 'call']);
  });

  it('keeps items of every kind in order, among themselves and among other messages', async () => {
    const items = [1, 2, undefined, { a: 1 }, new Date(1), 'x'.repeat(40_000), -0, null, 3, 4];
    async function* mixed() {
      yield* items;
      server.publish('done', 'published');
    }
    const [client, server] = pair({ methods: { mixed } });
    const heard = [];
    client.subscribe('done', (data) => heard.push(data));
    await collect(client.remote.mixed(), heard);
    expect(heard).to.eql([...items, 'published']);
  });

  it("fits its messages to the consumer's limits, and ends at an item that is past them", async () => {
    const small = Array(100).fill('x'.repeat(300));
    for (const [name, item] of Object.entries({ messageSize: 'x'.repeat(2000), depth: [[[[1]]]] })) {
      const methods = { list: () => from([...small, item, 'after']) };
      const [client, server] = await socketPair({ methods }, { limits: { messageSize: 1000, depth: 3 } });
      const items = [];
      await expectFailure(collect(client.remote.list(), items), 'LIMIT_EXCEEDED', `limits.${name}`);
      expect(items).to.eql(small);
      await expectIdle(client, server);
    }
  });

  it('ends a stream whose owner sends more than it may', async () => {
    let stream;
    const { exchange } = rawPeer({ methods: { take: (given) => void (stream = given) }, limits: { streamWindow: 2 } });
    await exchange({
      jsonrpc: '2.0',
      method: 'take',
      params: ['s'],
      'rpc.window': 9,
      'rpc.refs': [['s', 'stream', 1]],
    });
    const refused = expectFailure(stream.next(), 'LIMIT_EXCEEDED', 'streamWindow');
    const sent = await exchange({ jsonrpc: '2.0', method: 'rpc.items', params: [1, 0, 'a', 'b', 'c'] });
    expect(sent.map(({ method, params }) => [method, ...params])).to.eql([
      ['rpc.credit', 1, 2, 32768, 256],
      ['rpc.release', 1, 1],
    ]);
    await refused;
  });

  it('frees a stream that is dropped, but not one that a loop waits on', async () => {
    let resume;
    async function* slow() {
      yield await new Promise((resolve) => (resume = resolve));
    }
    const [client, server] = pair({ methods: { ...counter(), slow } });
    const waiting = collect(client.remote.slow());
    await client.remote.count().then((stream) => stream.next());
    await until(() => (collectGarbage(), server.stats().exported === 1));
    resume('late');
    expect(await waiting).to.eql(['late']);
  });

  it('goes on after a refusal that comes while deliveries are at their most', async () => {
    const resumes = [];
    async function* gated(item) {
      yield await new Promise((resolve) => resumes.push(() => resolve(item)));
    }
    const streams = () => [1n, 2n, Symbol(), 3].map(gated);
    const [client] = pair({ methods: { streams }, limits: { calls: 4 } });
    const outcomes = (await client.remote.streams()).map((stream) => collect(stream).catch((error) => error.code));
    await until(() => resumes.length === 4);
    for (const resume of resumes) resume();
    expect(await Promise.all(outcomes)).to.eql([[1n], [2n], 'UNSERIALIZABLE', [3]]);
  });
});
