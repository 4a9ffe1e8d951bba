// Values that one browser process can send and another cannot rebuild.
import { expect } from 'chai';
import { Peer, portTransport } from 'xdm-sdk';
import { expectFailure, IDLE, nextEvent, track, until } from '../support/common.js';
import { connected, host, inGuest, told } from '../support/karma.js';

const makeModule = () => new WebAssembly.Module(new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0]));

describe('a value that cannot be rebuilt on another site', () => {
  before(async function () {
    const copy = await host()
      .remote.echo(makeModule())
      .catch(() => {});
    // WebKitGTK keeps both sites in one process, where it arrives.
    if (copy instanceof WebAssembly.Module) this.skip();
  });

  it('fails its one call, as an argument or a result, and leaves nothing held', async () => {
    const rpc = await connected();
    const calls = [rpc.remote.echo(1), rpc.remote.echo([() => {}, makeModule()]), rpc.remote.echo(new Error('fine'))];
    await expectFailure(calls[1], 'UNSERIALIZABLE', 'params[0][1] (WebAssembly.Module)', '"echo"');
    expect([await calls[0], (await calls[2]).message]).to.eql([1, 'fine']);
    await expectFailure(inGuest(rpc, `() => [(${makeModule})(), () => {}]`), 'UNSERIALIZABLE', 'result[0]');
    expect([await inGuest(rpc, () => window.host.stats()), rpc.stats()]).to.eql([IDLE, IDLE]);
  });

  it('ends a stream at that item', async () => {
    const stream = await inGuest(await connected(), `async function* () { yield* [1, (${makeModule})(), 3] }`);
    expect((await stream.next()).value).to.equal(1);
    await expectFailure(stream.next(), 'UNSERIALIZABLE', 'WebAssembly.Module');
  });

  it('is an error event in a notification', async () => {
    const rpc = await connected();
    rpc.publish('code', makeModule());
    expect((await nextEvent(rpc, 'error')).code).to.equal('UNSERIALIZABLE');
    expect(await rpc.remote.echo(1)).to.equal(1);
  });

  it('is an error on both sides in data, and the link lives to take better data', async () => {
    const [news, errors] = [told(), []];
    const rpc = host({ data: { code: makeModule() }, onError: (error) => errors.push(error) });
    expect(await inGuest(rpc, () => window.host.data)).to.equal(undefined);
    await until(() => errors.length);
    expect([errors[0].code, (await news.next())[0]]).to.eql(['UNSERIALIZABLE', 'UNSERIALIZABLE']);
    expect(errors[0].message).to.contain('"data"');
    rpc.update({ code: () => 7 });
    expect(await inGuest(rpc, () => window.host.data.code())).to.equal(7);
  });
});

describe('a directory handle', () => {
  it('arrives as a handle, though it can be iterated', async function () {
    const directory = await navigator.storage?.getDirectory?.().catch(() => {});
    // WebKitGTK has none.
    if (!directory) this.skip();
    const { port1, port2 } = new MessageChannel();
    track(new Peer(portTransport(port2), { methods: { echo: (value) => value } }));
    const copy = await track(new Peer(portTransport(port1))).remote.echo(directory);
    expect(await directory.isSameEntry(copy)).to.equal(true);
  });
});
