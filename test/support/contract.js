// What every channel must do. The far end is test/fixtures/contract-api.js.
import { expect } from 'chai';
import { release, RpcError, transfer } from 'xdm-sdk';
import { expectFailure, IDLE, rejection, track, until } from './common.js';

/** `connect(api)` gives a peer. `clones` says whether the channel carries more than JSON. */
export function describeContract(name, { connect, clones }) {
  describe(`contract: ${name}`, () => {
    let peer;
    let remote;

    beforeEach(async () => {
      peer = track(await connect({ methods: { double: (n) => n * 2 }, limits: { streamWindow: 8 } }));
      remote = peer.remote;
    });

    async function expectNothingLeft() {
      const counts = async () => JSON.stringify([await remote.stats(), peer.stats()]);
      await until(async () => (await counts()) === JSON.stringify([IDLE, IDLE]), counts);
    }

    it('calls both ways, by position, by name and by path', async () => {
      expect(await remote.math.add(1, 2)).to.equal(3);
      expect(await peer.call('args', { a: 1 })).to.eql([{ a: 1 }]);
      expect(await remote.callBack('double', [4])).to.equal(8);
    });

    it('keeps the order of a burst, whatever the values', async () => {
      const sent = Array.from({ length: 600 }, (_, index) => (clones && index % 50 === 7 ? new Date(index) : index));
      sent.forEach((entry, index) => (index % 2 ? peer.notify('record', [entry]) : remote.record(entry)));
      expect(await remote.log()).to.eql(sent);
    });

    it('answers falsy results faithfully', async () => {
      for (const value of [0, false, '', null]) expect(await remote.echo(value)).to.equal(value);
      expect(await remote.nothing()).to.equal(clones ? undefined : null);
    });

    it('carries an error with its name, message and code', async () => {
      const error = await expectFailure(remote.fail(), -32099, 'too far');
      expect(error).to.be.instanceOf(RpcError).and.include({ name: 'RangeError', remoteCode: 'TOO_FAR' });
      expect((await expectFailure(remote.failWithCode(), 4001, 'declined')).data).to.eql({ reason: 'card' });
      await expectFailure(remote.missing(), -32601, '"missing"');
    });

    it('calls functions at any depth, in arguments and results', async () => {
      expect(await remote.apply({ nested: [{ fn: (n) => n + 1 }] })).to.equal(21);
      const counter = await remote.makeCounter();
      expect([await counter.next(), await counter.next()]).to.eql([1, 2]);
      release(counter.next);
      await expectFailure(counter.next(), 'DESTROYED', 'released');
    });

    it('keeps one identity for a function, and frees it on release', async () => {
      const listener = (value) => `heard ${value}`;
      await remote.addListener(listener);
      expect(await remote.addListener(listener)).to.equal(1);
      expect(await remote.echo(listener)).to.equal(listener);
      expect(await remote.emit('x')).to.eql(['heard x']);
      expect(await remote.removeListener(listener)).to.equal(true);
      await expectNothingLeft();
    });

    it('lets the owner release a function', async () => {
      const listener = () => 1;
      await remote.addListener(listener);
      release(listener);
      expect((await rejection(remote.emit())).message).to.contain('released');
      await expectNothingLeft();
    });

    it('carries nested promises', async () => {
      const { later } = await remote.awaitNested({ promise: Promise.resolve(1) });
      expect(await later).to.equal(2);
      await expectFailure(remote.awaitNested({ promise: Promise.reject(new Error('no')) }), -32099, 'no');
      await expectNothingLeft();
    });

    it('streams in both directions', async () => {
      const items = [];
      for await (const item of await remote.count(50)) items.push(item);
      expect(items).to.eql([...Array(50).keys()]);
      const numbers = new ReadableStream({
        start(controller) {
          [1, 2, 3].forEach((number) => controller.enqueue(number));
          controller.close();
        },
      });
      expect(await remote.sum(numbers)).to.equal(6);
      await expectNothingLeft();
    });

    it('holds a producer to the window, and runs its finally on break', async () => {
      for await (const item of await remote.count(1e9)) {
        expect(item).to.equal(0);
        await until(async () => (await remote.log())[0] >= 8);
        break;
      }
      await until(async () => (await remote.log()).includes('finally'));
      expect(await remote.log()).to.eql([8, 'finally']);
      await expectNothingLeft();
    });

    it('ends a loop with the error of its producer', async () => {
      const items = [];
      await expectFailure(
        async () => {
          for await (const item of await remote.count(10, 3)) items.push(item);
        },
        -32099,
        'broke',
      );
      expect(items).to.eql([0, 1, 2]);
      await expectNothingLeft();
    });

    it('passes an abort and a timeout on to the handler', async () => {
      await peer.ready;
      const controller = new AbortController();
      const call = peer.call('waitForAbort', [], { signal: controller.signal });
      controller.abort('enough');
      expect(await rejection(call)).to.equal('enough');
      await expectFailure(peer.call('waitForAbort', [], { timeout: 1 }), 'TIMEOUT', 'waitForAbort');
      expect(await remote.log()).to.eql(['aborted', 'aborted']);
      await expectNothingLeft();
    });

    it('publishes and subscribes', async () => {
      const heard = [];
      const unsubscribe = peer.subscribe('pong', (data) => heard.push(data));
      peer.publish('ping', { n: 1 });
      await until(() => heard.length);
      unsubscribe();
      peer.publish('ping', { n: 2 });
      await remote.nothing();
      expect(heard).to.eql([{ n: 1 }]);
    });

    it('leaves data that looks like the protocol as data', async () => {
      let reference;
      peer.on('message', ({ message }) => (reference ??= message['rpc.refs']?.[0]));
      await remote.addListener(() => {});
      const lookalike = {
        'rpc.refs': [reference],
        text: reference[0],
        xdm: 1,
        type: 'bye',
        'rpc.void': true,
        separator: '\x1e\n',
      };
      expect((await remote.args(lookalike, () => {}))[0]).to.eql(lookalike);
      expect(await remote.echo(lookalike)).to.eql(lookalike);
    });

    it('rejects calls and ends streams when the other side goes', async () => {
      const stream = await remote.count(1e9);
      await stream.next();
      const waiting = remote.waitForAbort();
      peer.notify('shutDown');
      await expectFailure(waiting, 'DISCONNECTED');
      await expectFailure(async () => {
        for await (const item of stream) expect(item).to.be.below(9);
      }, 'DISCONNECTED');
      expect(peer.stats()).to.eql(IDLE);
    });

    if (clones) {
      it('carries what structured clone does', async () => {
        const shared = { n: 1 };
        const value = {
          date: new Date(5),
          map: new Map([[shared, new Set([1n])]]),
          shared,
          none: undefined,
          bytes: new Uint16Array([1, 2]),
          odd: [NaN, -0],
          pattern: /a/gi,
        };
        value.self = value;
        const copy = await remote.echo(value);
        expect(copy).to.eql(value);
        expect(copy.self).to.equal(copy);
        expect([...copy.map.keys()][0]).to.equal(copy.shared);
      });

      it('moves a transferred buffer, both ways', async () => {
        const bytes = new Uint8Array([1, 2, 3]);
        const echoed = remote.echo(transfer({ deep: [bytes] }));
        expect(bytes.byteLength).to.equal(0);
        expect([...(await echoed).deep[0]]).to.eql([1, 2, 3]);
        expect([...(await remote.giveBuffer())]).to.eql([7, 8, 9]);
        expect(await remote.givenLength()).to.equal(0);
      });
    } else {
      it('refuses by name what text cannot carry', async () => {
        for (const [value, name] of [
          [new Date(), 'Date'],
          [new Map(), 'Map'],
          [1n, 'bigint'],
          [NaN, 'NaN'],
          [new Uint8Array(1), 'Uint8Array'],
        ]) {
          await expectFailure(remote.echo({ at: [() => {}, value] }), 'UNSERIALIZABLE', 'params[0].at[1]', name);
        }
        await expectFailure(remote.giveBuffer(), 'UNSERIALIZABLE', 'result', 'Uint8Array');
        expect(await remote.echo({ a: 1, optional: undefined })).to.eql({ a: 1 });
        await expectNothingLeft();
      });
    }
  });
}
