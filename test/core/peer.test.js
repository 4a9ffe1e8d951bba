import { inspect } from 'node:util';
import { expect } from 'chai';
import { currentCall, Peer, portTransport, RpcError, version } from 'xdm-sdk';
import manifest from '../../package.json' with { type: 'json' };
import {
  captureConsole,
  expectFailure,
  IDLE,
  never,
  nextEvent,
  recordEvents,
  rejection,
  track,
  until,
} from '../support/common.js';
import { channel, pair, rawPeer } from '../support/peers.js';

describe('Peer', () => {
  it('reports the version of the package', () => {
    expect(version).to.equal(manifest.version);
  });

  describe('methods', () => {
    class Base {
      inherited() {
        return this.value;
      }
    }
    class Cart extends Base {
      value = 7;
      items = [];
      cache = new Map();
      events = new EventTarget();
      get computed() {
        throw new Error('a getter must not run');
      }
    }

    it('gives each its owner as this, and exactly the arguments', async () => {
      const [client] = pair({ methods: { cart: new Cart(), count: (...args) => args.length, 'a.b': () => 'flat' } });
      expect(await client.remote.cart.inherited()).to.equal(7);
      expect([await client.call('count'), await client.remote.count(undefined, undefined)]).to.eql([0, 2]);
      expect(await client.remote.a.b()).to.equal('flat');
    });

    it('exposes nothing that the platform provides', async () => {
      const methods = { cart: new Cart(), f() {}, a: {} };
      const [client, server] = pair({ methods });
      methods.peer = server;
      const names =
        'constructor __proto__ toString __defineGetter__ a.toString a.constructor f.call f.constructor __proto__.toString cart.constructor cart.value cart.computed cart.items.push cart.cache.clear cart.events.dispatchEvent peer.destroy . a.';
      for (const name of names.split(' ')) await expectFailure(client.call(name), -32601);
    });

    it("exposes an instance's methods and own functions, and not the objects in its fields", async () => {
      class Service extends Base {
        value = 7;
        api = new Cart();
        helpers = { deleteAccount() {} };
        bound = () => 'own';
      }
      const [direct] = pair({ methods: new Service() });
      const [nested] = pair({ methods: { deep: { service: new Service() } } });
      for (const remote of [direct.remote, nested.remote.deep.service]) {
        expect([await remote.inherited(), await remote.bound()]).to.eql([7, 'own']);
        await expectFailure(remote.api.inherited(), -32601);
        await expectFailure(remote.helpers.deleteAccount(), -32601);
      }
    });

    it('adds and removes methods, and falls back for the rest', async () => {
      const [client, server] = pair({ methods: { a: () => 'table' }, fallback: (method, params) => [method, params] });
      const remove = server.expose('a', () => 'exposed');
      expect(await client.remote.a()).to.equal('exposed');
      remove();
      expect(await client.remote.a()).to.equal('table');
      expect(await client.call('b.c', { x: 1 })).to.eql(['b.c', { x: 1 }]);
      await expectFailure(client.call('rpc.future'), -32601);
    });

    it('accepts any thenable', async () => {
      const [client] = pair({ methods: { get: () => ({ then: (resolve) => [resolve(1), resolve(2)] }) } });
      expect(await client.remote.get()).to.equal(1);
    });

    it('knows the current call only inside a handler', async () => {
      const [client] = pair({ methods: { who: () => currentCall().method } });
      expect(await client.remote.who()).to.equal('who');
      await expectFailure(currentCall, 'INVALID_CONFIG', 'first await');
    });

    it('aborts a signal that is read only after the caller has gone', async () => {
      let call;
      const [client, server] = pair({ methods: { wait: () => never((call = currentCall())) } });
      client.remote.wait();
      await until(() => call);
      client.destroy();
      await nextEvent(server, 'disconnect');
      expect(call.signal.reason.code).to.equal('DISCONNECTED');
    });
  });

  describe('remote', () => {
    it('is safe to await, log and stringify, and sends nothing for it', async () => {
      const [client] = pair({ methods: { name: (...args) => args } });
      const { remote } = client;
      expect(await remote).to.equal(remote);
      expect(await remote.a).to.equal(remote.a);
      expect(JSON.stringify({ remote, client })).to.equal('{"remote":{},"client":{"remote":{}}}');
      expect(`${remote}${inspect(remote)}`).to.equal('[object Object]{}');
      expect(client.stats()).to.eql(IDLE);
      expect(await remote.name.apply(null, [1, 2])).to.eql([1, 2]);
    });
  });

  describe('errors', () => {
    const thrower = (thrown, api) => pair({ ...api, methods: { go: () => Promise.reject(thrown) } })[0].remote.go();

    it('carries what is thrown that is not an Error', async () => {
      for (const thrown of ['text', 0, false, null, undefined]) {
        expect((await expectFailure(thrower(thrown), -32099)).data).to.eql(thrown);
      }
    });

    it('sends the name, the message and the code, and nothing else', async () => {
      const request = { headers: { Authorization: 'secret' } };
      const fields = { name: 'HttpError', message: 'failed', code: 'E401', request, data: request, cause: request };
      const withJson = { ...fields, toJSON: () => request };
      for (const thrown of [Object.assign(new Error(), fields), Object.assign(new Error(), withJson), fields]) {
        const error = await expectFailure(thrower(thrown), -32099, 'failed');
        expect(error).to.include({ name: 'HttpError', remoteCode: 'E401' });
        expect(inspect(error, { depth: 9 })).not.to.contain('secret');
      }
      const wrapped = new RpcError(5, 'x', Object.assign(new Error(), fields));
      for (const thrown of [{ code: request }, [request], Object.assign(wrapped, { cause: request })])
        expect(inspect(await rejection(thrower(thrown)), { depth: 9 })).not.to.contain('secret');
    });

    it('drops under debug only the fields that cannot cross', async () => {
      captureConsole('log');
      const thrown = Object.assign(new Error('x'), { code: 'ENOENT', retry() {}, when: new Date(1) });
      thrown.cause = thrown;
      const error = await expectFailure(thrower(thrown, { debug: true }), -32099);
      expect(error.cause.message).to.equal('x');
      expect(error)
        .to.deep.include({ when: new Date(1) })
        .and.not.have.property('retry');
      expect(error.data.code).to.equal('ENOENT');
    });

    it('keeps the code, name and data of an RpcError', async () => {
      const error = await expectFailure(thrower(Object.assign(new RpcError(5, 'x', [1]), { name: 'Declined' })), 5);
      expect(error).to.deep.include({ name: 'Declined', data: [1] });
    });

    it('answers even when reading the error throws', async () => {
      await expectFailure(thrower(Object.defineProperty(new Error(), 'code', { get: () => JSON.parse('{') })), -32603);
    });

    it('sends a stack only under debug', async () => {
      const logged = captureConsole('log');
      const thrown = Object.assign(new Error('x'), { stack: 'secret path' });
      expect(inspect(await rejection(thrower(thrown)))).not.to.contain('secret path');
      expect(logged).to.eql([]);
      expect((await rejection(thrower(thrown, { debug: true }))).stack).to.equal('secret path');
      expect(logged.map((line) => line[1])).to.include.members(['received', 'in', 'out']);
    });

    it('lets no key of a remote error reach a prototype or a method', async () => {
      const { peer, exchange } = rawPeer();
      const call = rejection(peer.call('x'));
      await exchange(
        '{"jsonrpc":"2.0","id":1,"error":{"code":1,"message":"m","data":{"rpc.error":{"__proto__":{"a":1},"toString":1,"code":"TIMEOUT"}}}}',
      );
      const error = await call;
      expect([error.a, error.code, `${error}`]).to.eql([undefined, 1, 'RpcError: m']);
    });

    it('settles a call whose error is malformed', async () => {
      const { peer, exchange } = rawPeer();
      const call = expectFailure(peer.call('x'), -32603, '"x"');
      await exchange({ jsonrpc: '2.0', id: 1, error: 5 });
      await call;
    });
  });

  describe('lifecycle', () => {
    it('queues calls in order for a side that listens late, and never sends one that gave up', async () => {
      const [near, far] = channel();
      const client = track(new Peer(portTransport(near)));
      const seen = [];
      const first = client.remote.see(1);
      await expectFailure(client.call('see', [2], { timeout: 1 }), 'TIMEOUT', 'never sent');
      client.notify('see', [3]);
      const last = client.remote.see(4);
      track(new Peer(portTransport(far), { methods: { see: (n) => void seen.push(n) } }));
      await Promise.all([first, last]);
      expect(seen).to.eql([1, 3, 4]);
    });

    it('reconnects to a successor on the same port, without replaying or misdelivering', async () => {
      const [near, far] = channel();
      let finish;
      const server = track(
        new Peer(portTransport(far), { methods: { slow: () => new Promise((resolve) => (finish = resolve)) } }),
      );
      const events = recordEvents(server);
      const first = new Peer(portTransport(near));
      const lost = first.remote.slow();
      const finishFirst = await until(() => finish);
      first.destroy();
      first.destroy();
      await expectFailure(lost, 'DESTROYED');
      const second = track(new Peer(portTransport(near))).remote.slow();
      await until(() => finish !== finishFirst);
      finishFirst('stale');
      finish('fresh');
      expect(await second).to.equal('fresh');
      expect(events).to.eql(['connect', 'disconnect', 'connect']);
    });

    it('rejects calls and ready after destroy, and ignores notifications', async () => {
      const [client] = pair();
      client.destroy();
      client.notify('x');
      expect([client.state, client.stats()]).to.eql(['closed', IDLE]);
      await expectFailure(client.remote.x(), 'DESTROYED');
      await expectFailure(client.ready, 'DESTROYED');
    });

    it('lets a handler destroy its own peer', async () => {
      const [client, server] = pair({ methods: { quit: () => server.destroy() } });
      await expectFailure(client.remote.quit(), 'DISCONNECTED');
    });

    it('carries on past a listener that throws', async () => {
      const logged = captureConsole('error');
      const [client] = pair();
      client.on('connect', () => JSON.parse('{'));
      await nextEvent(client, 'connect');
      expect(logged).to.have.length(1);
    });

    it('lets an answer win that waited behind a blocked thread', async () => {
      const [client] = pair({ methods: { get: () => 'won' } });
      await client.ready;
      const call = client.call('get', [], { timeout: 10 });
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300);
      expect(await call).to.equal('won');
    });

    it('rejects at once for a signal that is already aborted', async () => {
      const [client] = pair();
      expect(await rejection(client.call('x', [], { signal: AbortSignal.abort('early') }))).to.equal('early');
      expect(client.stats()).to.eql(IDLE);
    });

    it('taps messages in both directions', async () => {
      const [client] = pair({ methods: { one: () => 1 } });
      const tapped = [];
      client.on('message', (event) => tapped.push(event));
      await client.remote.one();
      expect(tapped).to.eql([
        { direction: 'out', message: { jsonrpc: '2.0', id: 1, method: 'one', params: [] } },
        { direction: 'in', message: { jsonrpc: '2.0', id: 1, result: 1 } },
      ]);
    });
  });

  describe('over a transport of the user', () => {
    function broadcastTransport(name) {
      const bus = new BroadcastChannel(name);
      return {
        start(link) {
          bus.onmessage = (event) => link.receive(event.data);
          link.open();
        },
        send: (text) => bus.postMessage(text),
        close: () => bus.close(),
      };
    }

    it('calls, and announces an opening that came during the constructor', async () => {
      track(new Peer(broadcastTransport('bus'), { methods: { run: (fn) => fn(2) } }));
      const client = track(new Peer(broadcastTransport('bus')));
      await nextEvent(client, 'connect');
      expect(await client.remote.run((n) => n * 2)).to.equal(4);
    });

    it('fails only the call when sending throws', async () => {
      const client = track(new Peer({ ...broadcastTransport('broken'), send: () => JSON.parse('{') }));
      await expectFailure(client.remote.x(), 'DISCONNECTED', 'could not send');
      expect(client.state).to.equal('open');
    });

    it('accounts for each queued message that cannot be sent', async () => {
      const logged = captureConsole('error');
      const start = (link) => setImmediate(link.open);
      const client = track(new Peer({ ...broadcastTransport('broken'), start, send: () => JSON.parse('{') }));
      client.notify('x');
      await expectFailure(client.remote.x(), 'DISCONNECTED', 'could not send');
      expect(logged).to.have.length(1);
    });

    it('ignores what a transport reports after it was closed', () => {
      let link;
      const client = new Peer(
        { ...broadcastTransport('late'), start: (given) => (link = given) },
        { methods: { x: () => expect.fail('ran') } },
      );
      client.destroy();
      const events = recordEvents(client);
      link.open();
      link.fail(new RpcError('CONNECT_TIMEOUT', 'late'));
      link.receive('{"jsonrpc":"2.0","method":"x"}');
      expect([client.state, events]).to.eql(['closed', []]);
    });
  });

  it('names the bad argument', async () => {
    const [client] = pair();
    const make = (api) => () => new Peer(portTransport(channel()[0]), api);
    const cases = [
      ['transport', () => new Peer(channel()[0])],
      ['port', () => portTransport({})],
      ['api', make('methods')],
      ['methods', make({ methods: 1 })],
      ['fallback', make({ fallback: {} })],
      ['timeout', make({ timeout: '5' })],
      ['limits.dept', make({ limits: { dept: 1 } })],
      ['limits.calls', make({ limits: { calls: 0 } })],
      ['method', () => client.call(5)],
      ['params', () => client.notify('x', 'text')],
      ['signal', () => client.call('x', [], { signal: new AbortController() })],
      ['event', () => client.on('ready', () => {})],
      ['listener', () => client.on('connect')],
      ['topic', () => client.publish()],
      ['expose()', () => client.expose('x')],
    ];
    for (const [option, attempt] of cases) await expectFailure(attempt, 'INVALID_CONFIG', `"${option}"`);
  });
});
