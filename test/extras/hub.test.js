import { expect } from 'chai';
import { currentCall, Peer, portTransport } from 'xdm-sdk';
import { Hub, joinHub } from 'xdm-sdk/hub';
import { captureConsole, expectFailure, never, track, until } from '../support/common.js';
import { channel, pair } from '../support/peers.js';

/** Adds a guest with `methods` to the hub. Gives the guest's peer, and the host's end as `.seat`. */
function join(hub, name, methods) {
  const [seat, guest] = pair({ methods });
  hub.add(name, seat);
  return Object.assign(guest, { seat });
}

describe('Hub', () => {
  it('broadcasts to all, and gives a retained topic to latecomers once', async () => {
    const hub = new Hub({ retain: ['theme'] });
    const heard = [];
    const listen = (name) =>
      ['theme', 'ping'].forEach(
        (
          (guest) => (topic) =>
            guest.subscribe(topic, (data) => heard.push(`${name} ${data}`))
        )(join(hub, name)),
      );
    listen('a');
    hub.broadcast('ping', 1);
    hub.broadcast('theme', 'dark');
    listen('b');
    await hub.callAll('roundTrip');
    await hub.callAll('roundTrip');
    expect(heard).to.have.members(['a 1', 'a dark', 'b dark']);
  });

  it('retains what toJSON gives', async () => {
    const hub = new Hub({ retain: ['user'] });
    const user = Object.assign(Object.create({ toJSON: () => ({ name: 'Ada' }) }), { token: 'secret' });
    hub.broadcast('user', user);
    expect(await new Promise((resolve) => join(hub, 'late').subscribe('user', resolve))).to.eql({ name: 'Ada' });
  });

  it('gathers the outcome of each member', async () => {
    const hub = new Hub();
    join(hub, 'good', { save: (n) => n + 1 });
    join(hub, 'bad', { save: () => Promise.reject(new Error('full')) });
    const stuck = join(hub, 'stuck', { save: () => never(stuck.destroy()) });
    const { good, bad, stuck: gone } = await hub.callAll('save', [1]);
    expect([good, bad.reason.message, gone.reason.code]).to.eql([
      { status: 'fulfilled', value: 2 },
      'full',
      'DISCONNECTED',
    ]);
  });

  it('lets no guest reach another by default', async () => {
    const hub = new Hub();
    join(hub, 'cart', { add: () => expect.fail('ran') });
    const client = joinHub(join(hub, 'ad'));
    await expectFailure(client.call('cart', 'add'), -32601, 'does not let "ad" call "add" of "cart"');
    await expectFailure(
      client.subscribe('cart', 'total', () => {}),
      -32601,
      'subscribe',
    );
  });

  it('warns of a rule that seems to agree but does not return true', async () => {
    const logged = captureConsole('warn');
    for (const allow of [() => false, () => {}, async () => true, ({ name }) => name.match(/add/), () => 1]) {
      const hub = new Hub({ allow });
      join(hub, 'cart', { add: () => expect.fail('ran') });
      await expectFailure(joinHub(join(hub, 'ad')).call('cart', 'add'), -32601, 'does not let');
    }
    expect(logged).to.have.length(3);
    for (const [text] of logged) expect(text).to.include('"allow" must return true or false');
  });

  it('forwards what the rule allows, with callbacks and cancellation, but never the protocol itself', async () => {
    const asked = [];
    const hub = new Hub({ allow: (request) => asked.push(request) > 0 });
    let signal;
    join(hub, 'cart', { add: (fn) => fn(2), wait: () => never(({ signal } = currentCall())) });
    const client = joinHub(join(hub, 'ad'));
    expect(await client.call('cart', 'add', [(n) => n * 2])).to.equal(4);
    expect(asked).to.eql([{ from: 'ad', to: 'cart', action: 'call', name: 'add' }]);
    await expectFailure(client.call('cart', 'wait', [], { timeout: 1 }), 'TIMEOUT');
    await until(() => signal?.aborted);
    await expectFailure(client.call('cart', 'rpc.invoke', [1]), -32601, 'does not let');
    await expectFailure(client.call('nobody', 'add'), -32601, 'no member "nobody"');
  });

  it("relays a member's topic, starting with its last value", async () => {
    const hub = new Hub({ allow: () => true, retain: ['total'] });
    const cart = join(hub, 'cart');
    const client = joinHub(join(hub, 'badge'));
    const settle = async () => [await cart.call('x').catch(() => {}), await hub.callAll('x')];
    cart.publish('total', 1);
    await settle();
    const [first, second] = [[], []];
    const stop = await client.subscribe('cart', 'total', (total) => first.push(total));
    await client.subscribe('cart', 'total', (total) => second.push(total));
    cart.publish('total', 2);
    await settle();
    stop();
    cart.publish('total', 3);
    await settle();
    expect([first, second]).to.eql([
      [1, 2],
      [1, 2, 3],
    ]);
  });

  it('keeps a subscription to a member that joins later, across a new host', async () => {
    const hub = new Hub({ allow: () => true });
    const [near, far] = channel();
    const seat = new Peer(portTransport(near));
    hub.add('badge', seat);
    const heard = [];
    const stop = await joinHub(track(new Peer(portTransport(far)))).subscribe('cart', 'total', (total) =>
      heard.push(total),
    );
    seat.destroy();
    expect(hub.names).to.eql([]);
    hub.add('badge', track(new Peer(portTransport(near))));
    const cart = join(hub, 'cart');
    await until(() => (cart.publish('total', 5), heard.length));
    stop();
    expect(heard[0]).to.equal(5);
  });

  it('limits the subscriptions of a guest, and frees one that it drops', async () => {
    const hub = new Hub({ allow: () => true });
    const client = joinHub(join(hub, 'greedy'));
    const subscribe = (topic) => client.subscribe('cart', `${topic}`, () => {});
    const [stop] = await Promise.all([...Array(1000).keys()].map(subscribe));
    await expectFailure(subscribe('more'), 'LIMIT_EXCEEDED', '1000 subscriptions');
    (await subscribe(5))();
    stop();
    stop();
    expect(await subscribe('more')).to.be.a('function');
  });

  it('removes a member once, leaving its connection open', async () => {
    const hub = new Hub();
    const [seat, guest] = pair({ methods: { one: () => 1 } });
    const remove = hub.add('a', seat);
    remove();
    join(hub, 'a');
    remove();
    expect([hub.names, await seat.remote.one()]).to.eql([['a'], 1]);
    await expectFailure(joinHub(guest).call('a', 'one'), -32601, 'rpc.hub.call');
  });

  it('names bad input', async () => {
    const hub = new Hub();
    const { seat } = join(hub, 'a');
    await expectFailure(() => hub.add('a', seat), 'INVALID_CONFIG', '"a"');
    await expectFailure(() => hub.add('b', {}), 'INVALID_CONFIG', '"b"');
    await expectFailure(() => new Hub({ allow: true }), 'INVALID_CONFIG', '"allow"');
    await expectFailure(() => new Hub({ retain: 'x' }), 'INVALID_CONFIG', '"retain"');
    await expectFailure(() => hub.broadcast('x', Symbol()), 'UNSERIALIZABLE');
  });

  it('retains a value as it was when it was broadcast', async () => {
    const hub = new Hub({ retain: ['cart'] });
    const cart = { items: [{ id: 1 }], since: new Date(5), sizes: new Map([['a', [1]]]), total: () => 7 };
    hub.broadcast('cart', cart);
    cart.items[0].id = cart.sizes.get('a')[0] = cart.since.setTime(9);
    const late = await new Promise((resolve) => join(hub, 'late').subscribe('cart', resolve));
    expect({ ...late, total: await late.total() }).to.eql({
      items: [{ id: 1 }],
      since: new Date(5),
      sizes: new Map([['a', [1]]]),
      total: 7,
    });
  });

  it('keeps a retained value from nobody but the member that cannot take it', async () => {
    const logged = captureConsole('error');
    const hub = new Hub({ retain: ['since', 'theme'] });
    const heard = [];
    async function add(name, options) {
      const [seat, guest] = pair({}, {}, options);
      for (const topic of ['since', 'theme']) guest.subscribe(topic, (data) => heard.push(`${name} ${+data}`));
      await seat.ready;
      hub.add(name, seat);
    }
    hub.broadcast('since', 1);
    hub.broadcast('theme', 9);
    await add('text', { plain: true });
    await expectFailure(() => hub.broadcast('since', new Date(2)), 'UNSERIALIZABLE');
    await add('late');
    await add('late text', { plain: true });
    await hub.callAll('roundTrip');
    expect(heard).to.have.members(['text 1', 'text 9', 'late 2', 'late 9', 'late text 9']);
    expect(logged.map(([, error]) => error.code)).to.eql(['UNSERIALIZABLE']);
  });
});
