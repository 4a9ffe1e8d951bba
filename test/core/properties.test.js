import { deepStrictEqual } from 'node:assert';
import { expect } from 'chai';
import fc from 'fast-check';
import { checkAcl, Peer, portTransport } from 'xdm-sdk';
import { captureConsole, IDLE, until } from '../support/common.js';
import { check } from '../support/properties.js';
import { channel, pair, rawPeer } from '../support/peers.js';

describe('properties', () => {
  it('any message leaves a peer alive and answering by the spec', async () => {
    captureConsole('error');
    const { exchange } = rawPeer({ methods: { echo: (value) => value, fail: () => Promise.reject(new Error('x')) } });
    const junk = fc.jsonValue({ maxDepth: 2 });
    const shaped = fc.record(
      {
        jsonrpc: fc.oneof({ weight: 5, arbitrary: fc.constant('2.0') }, junk),
        id: fc.oneof(fc.nat(5), junk),
        method: fc.oneof(
          fc.constantFrom(
            'echo',
            'fail',
            '__proto__',
            '$/cancelRequest',
            'rpc.invoke',
            'rpc.release',
            'rpc.revoke',
            'rpc.publish',
            'rpc.credit',
            'rpc.items',
            'rpc.end',
          ),
          junk,
        ),
        params: fc.oneof(fc.array(junk, { maxLength: 3 }), junk),
        'rpc.refs': fc.oneof(
          junk,
          fc.array(fc.tuple(fc.string(), fc.constantFrom('function', 'yours', 'stream', 'other'), junk), {
            maxLength: 2,
          }),
        ),
      },
      { requiredKeys: ['jsonrpc'] },
    );
    const single = fc.oneof(
      { weight: 4, arbitrary: shaped },
      junk,
      fc.record({ id: junk, result: junk, error: junk }, { requiredKeys: [] }),
    );
    const isId = (id) => id === null || ['string', 'number'].includes(typeof id);
    const isSilent = (message) =>
      message?.method === undefined
        ? typeof message === 'object' && message !== null && ('result' in message || 'error' in message)
        : message.jsonrpc === '2.0' &&
          typeof message.method === 'string' &&
          !('id' in message) &&
          (!('params' in message) || Object(message.params) === message.params);

    await check(
      fc.asyncProperty(fc.oneof(single, fc.array(single, { maxLength: 4 })), async (message) => {
        const sent = JSON.parse(JSON.stringify(message));
        const entries = Array.isArray(sent) && sent.length ? sent : [sent];
        const replies = (await exchange(JSON.stringify(sent))).flatMap((reply) =>
          typeof reply === 'string' ? JSON.parse(reply) : reply,
        );
        const responses = replies.filter((reply) => !reply.method);
        const expectedIds = entries
          .filter((entry) => !isSilent(entry))
          .map((entry) => (isId(entry?.id) ? entry.id : null));
        expect(responses.map(({ id }) => id)).to.have.members(expectedIds);
        for (const response of responses) {
          expect([response.jsonrpc, 'result' in response]).to.eql(['2.0', !response.error]);
          if (response.error)
            expect([Number.isInteger(response.error.code), typeof response.error.message]).to.eql([true, 'string']);
        }
      }),
      1000,
    );
    await check(
      fc.asyncProperty(
        fc.oneof(fc.string(), fc.anything({ withBigInt: true, withMap: true, withDate: true, withSparseArray: true })),
        async (message) => {
          await exchange(message);
          expect(await exchange({ jsonrpc: '2.0', id: 1, method: 'echo', params: [1] })).to.eql([
            { jsonrpc: '2.0', id: 1, result: 1 },
          ]);
        },
      ),
    );
  });

  it('any interleaving settles each call once, with its own answer, and runs none twice', async () => {
    const steps = fc.array(
      fc.constantFrom(
        'call',
        'call',
        'call',
        'reply',
        'reply',
        'timeout',
        'abort',
        'disconnect',
        'reconnect',
        'yield',
        'yield',
        'yield',
      ),
      { size: 'medium', maxLength: 40 },
    );
    await check(
      fc.asyncProperty(steps, fc.option(fc.nat(40)), async (script, destroyAt) => {
        const [near, far] = channel();
        const client = new Peer(portTransport(near), { timeout: 0 });
        const [runs, replies, outcomes, controllers] = [[], [], [], []];
        const methods = { work: (n) => new Promise((resolve) => runs.push(n) && replies.push(() => resolve(n))) };
        let server = new Peer(portTransport(far), { methods });

        function call(timeout) {
          const n = outcomes.push([]) - 1;
          const controller = new AbortController();
          controllers.push(controller);
          client.call('work', [n], { timeout, signal: controller.signal }).then(
            (value) => outcomes[n].push(value),
            (error) => outcomes[n].push(error.code),
          );
        }
        const actions = {
          call: () => call(0),
          timeout: () => call(1),
          abort: () => controllers.pop()?.abort({ code: 'ABORTED' }),
          reply: () => replies.shift()?.(),
          disconnect: () => server.destroy(),
          reconnect() {
            server.destroy();
            server = new Peer(portTransport(far), { methods });
          },
          yield: () => new Promise(setImmediate),
        };
        for (const [index, step] of script.entries()) {
          if (index === destroyAt) client.destroy();
          await actions[step]();
        }
        // With a server that answers, no call may be left hanging, though most have no timeout.
        if (server.state === 'closed') actions.reconnect();
        await until(() => replies.splice(0).map((reply) => reply()) && outcomes.every((list) => list.length));
        expect(client.stats().pending).to.equal(0);
        client.destroy();
        server.destroy();

        expect(new Set(runs).size).to.equal(runs.length);
        outcomes.forEach((list, n) => {
          expect(list).to.have.length(1);
          expect(list[0]).to.be.oneOf([n, 'TIMEOUT', 'ABORTED', 'DISCONNECTED', 'DESTROYED']);
        });
        expect([client.stats(), server.stats()]).to.eql([IDLE, IDLE]);
      }),
    );
  });

  it('values arrive as structured clone would bring them', async () => {
    const [client] = pair({ methods: { echo: (value) => value } });
    const options = {
      maxDepth: 3,
      withBigInt: true,
      withMap: true,
      withSet: true,
      withTypedArray: true,
      withSparseArray: true,
      withNullPrototype: true,
      withBoxedValues: true,
      withUnicodeString: true,
    };
    const odd = fc.constantFrom(
      -0,
      NaN,
      Infinity,
      undefined,
      '\ud800',
      new Date(3),
      new Array(2),
      Object.assign([1], { extra: 2 }),
      { toJSON: 1 },
    );
    const value = fc.oneof(
      fc.anything(options),
      fc.jsonValue(),
      fc.tuple(fc.jsonValue(), odd),
      fc.dictionary(fc.string(), odd),
    );
    await check(
      fc.asyncProperty(fc.array(value, { maxLength: 8 }), fc.array(fc.nat()), async (values, shared) => {
        // In one turn, so that they are coalesced.
        const [twice, ...copies] = await Promise.all(
          [{ a: shared, b: shared }, ...values].map((item) => client.remote.echo(item)),
        );
        deepStrictEqual(
          copies,
          values.map((item) => structuredClone(item)),
        );
        expect(twice.a).to.equal(twice.b);
      }),
    );
  });

  it('the ACL never admits a near miss', () => {
    const label = fc.stringMatching(/^[a-w][a-z0-9]{0,8}$/);
    check(
      fc.property(label, label, label, fc.integer({ min: 1024, max: 65535 }), (name, top, other, port) => {
        const host = `${name}.${top}`;
        const misses = (site) => [
          `http://${site}`,
          `https://${site}:${port}`,
          `https://${site}.${other}`,
          `https://${site}${other}`,
          `https://${site}.`,
          `https://${site.replace(/\.(?=[^.]*$)/, 'x')}`,
          `https://${site}@${other}.x`,
          `https://${other}.x/https://${site}`,
          `https://${other}.x?.${site}`,
          `https://${other}${host}`,
          'null',
        ];
        const escaped = host.replace('.', '\\.');
        for (const [acl, site] of [
          [`https://${host}`, host],
          [`https://*.${host}`, `${other}.${host}`],
          [`^https://${escaped}|https://z\\.z$`, host],
        ]) {
          expect(checkAcl(acl, `https://${site}`), acl).to.equal(true);
          for (const miss of misses(site)) expect(checkAcl(acl, miss), `${acl} admits ${miss}`).to.equal(false);
        }
      }),
    );
  });
});
