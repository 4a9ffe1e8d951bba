// `xdm-sdk/testing`, in Node with no DOM.
import { expect } from 'chai';
import { Rpc } from 'xdm-sdk/guest';
import { loadSdk } from 'xdm-sdk/loader';
import { fakeHost, fakeSdk } from 'xdm-sdk/testing';
import { expectFailure, nextEvent, track, until } from '../support/common.js';

describe('fakeHost', () => {
  it("is a guest's host: it gives data and context, updates them, calls the guest and hears it", async () => {
    const site = track(
      fakeHost({
        data: { theme: 'dark', getToken: () => 'a token' },
        context: { display: 'modal' },
        methods: { add: (n) => n + 1 },
      }),
    );
    const host = track(new Rpc({ acl: 'shop.example', autoResize: true }, { methods: { clear: () => 'cleared' } }));
    await host.ready;
    expect([host.data.theme, await host.data.getToken(), host.context]).to.eql([
      'dark',
      'a token',
      { display: 'modal', isOpen: true },
    ]);
    expect([await host.remote.add(1), await site.remote.clear()]).to.eql([2, 'cleared']);

    site.update({ theme: 'light' });
    expect((await nextEvent(host, 'data')).theme).to.equal('light');
    site.setContext({ isOpen: false });
    expect((await nextEvent(host, 'context')).isOpen).to.equal(false);

    const booking = { table: 7 };
    host.publish('booked', booking);
    booking.table = 8;
    await host.remote.closeWidget('paid');
    expect([site.published, site.calls]).to.eql([
      [['booked', { table: 7 }]],
      [
        ['add', 1],
        ['closeWidget', 'paid'],
      ],
    ]);
    await expectFailure(host.remote.missing(), -32601);
    await expectFailure(host.remote.setDisplay({ width: -5 }), -32602);
  });

  it('serves a guest that is made again, and tells it of a reset', async () => {
    const site = track(fakeHost());
    new Rpc({}).destroy();
    const [host, heard] = [track(new Rpc({})), []];
    host.on('reset', async () => heard.push(await 'reset'));
    await site.reset();
    expect(heard).to.eql(['reset']);
  });
});

describe('fakeSdk', () => {
  const start = (options) => [
    track(fakeSdk('Faked', options)),
    loadSdk({ namespace: 'Faked', src: 'https://cdn.test/sdk.js' }),
  ];

  it('records commands and answers them at once', async () => {
    const [fake, Faked] = start({ methods: { total: () => 64 } });
    await Faked('configure', { user: 7 });
    const widget = await Faked('mount', 'cart', '#cart');
    expect([await widget.remote.total(), fake.commands]).to.eql([
      64,
      [
        ['configure', { user: 7 }],
        ['mount', 'cart', '#cart'],
      ],
    ]);
  });

  it('emits an event, finishes a run and fails one', async () => {
    const [[fake, Faked], heard] = [start(), []];
    await Faked('on', 'booked', (data) => heard.push(data));
    await Faked('error', ({ code }) => heard.push(code));
    fake.emit('booked', 4);
    const paying = Faked('run', 'checkout');
    fake.finish('checkout', { result: 'paid' });
    expect(await paying).to.eql({ reason: 'finished', result: 'paid' });
    // A late result has no run to resolve.
    fake.finish('checkout', { result: 'paid late' });
    const failing = Faked('run', 'checkout');
    fake.fail('checkout');
    await expectFailure(failing, 'LOAD_FAILED');
    await until(() => heard.length === 2);
    expect(heard).to.eql([4, 'LOAD_FAILED']);
  });
});
