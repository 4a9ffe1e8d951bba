import { expect } from 'chai';
import fc from 'fast-check';
import * as library from 'xdm-sdk';
import { relay } from 'xdm-sdk/transports';
import { IDLE, until } from '../support/common.js';
import { check } from '../support/properties.js';
import { channel, collectGarbage, released } from '../support/peers.js';

const { portTransport, release } = library;
const EXPECTED = ['DISCONNECTED', 'UNSERIALIZABLE', 'ABORTED', 'DESTROYED', -32099, -32601];

// Each gives the caller's transport, the other side's, and what that side runs.
const ROUTES = {
  'a port': ([near, far]) => [portTransport(near), portTransport(far), library],
  'a port to the last release': ([near, far]) => [portTransport(near), released.portTransport(far), released],
  'a relay onto text'([near, middle], stops) {
    const [onward, far] = channel();
    stops.push(relay(portTransport(middle), portTransport(onward, { plain: true })));
    return [portTransport(near), portTransport(far, { plain: true }), library];
  },
};

const ITEMS = { plain: (n) => ({ n }), dated: (n) => ({ n, at: new Date(n) }), live: (n) => ({ n, fn() {} }) };

function createWorld(route, window) {
  const stops = [];
  const [near, far, { Peer }] = route(channel(), stops);
  const [streams, functions, held, work, faults] = [[], [], [], [], []];
  let producing = 0;

  async function* count(length, kind, fails) {
    producing++;
    try {
      for (let n = 0; n < length; n++) yield ITEMS[kind](n);
      if (fails) throw new Error('broke');
    } finally {
      producing--;
    }
  }

  async function drain(stream) {
    let expected = 0;
    for await (const { n } of stream) if (n !== expected++) faults.push(`item ${n} sent up`);
  }

  const methods = {
    count,
    drain,
    hold: (fn) => void held.push(fn),
    twice: async (promise) => [await promise, count(2, 'plain')],
  };
  const server = new Peer(far, { methods, limits: { streamWindow: window } });
  const client = new library.Peer(near, { timeout: 0 });
  const attempt = (promise) => work.push(promise.catch((error) => EXPECTED.includes(error.code) || faults.push(error)));
  const pick = (list, n) => list[n % list.length];

  function open(n) {
    const controller = new AbortController();
    const params = [n, pick(Object.keys(ITEMS), n), n % 5 === 0];
    attempt(
      client
        .call('count', params, { signal: controller.signal })
        .then((iterator) => streams.push({ iterator, controller, next: 0 })),
    );
  }

  function read(stream) {
    const expected = stream.next++;
    attempt(
      stream.iterator
        .next()
        .then(({ done, value }) => done || value.n === expected || faults.push(`item ${value.n} for ${expected}`)),
    );
  }

  const actions = {
    open,
    read: (n) => streams.length && Array.from({ length: n }, () => read(pick(streams, n))),
    leave: (n) => pick(streams, n)?.iterator.return(),
    abort: (n) => pick(streams, n)?.controller.abort({ code: 'ABORTED' }),
    sendStream: (n) => attempt(client.remote.drain(count(n, pick(Object.keys(ITEMS), n), n % 5 === 0))),
    sendPromise: (n) => attempt(client.remote.twice(Promise.resolve(n)).then(([, iterator]) => iterator.return())),
    sendFunction(n) {
      functions[n % 3] ??= () => n;
      attempt(client.remote.hold(functions[n % 3], n % 4 ? null : new Date()));
    },
    callFunction: (n) => held.length && attempt(pick(held, n)()),
    releaseOwn: (n) => release(functions[n % 3]),
    yield: () => new Promise(setImmediate),
    hangUp: (n) => n < 3 && stops.length === 0 && server.destroy(),
  };

  async function finish() {
    // Calls made after a hang-up wait for a successor.
    if (server.state === 'closed') client.destroy();
    await Promise.all(work);
    for (const { iterator } of streams.splice(0)) await iterator.return();
    for (const fn of functions) release(fn);
    held.length = 0;
    const state = () => JSON.stringify([client.stats(), server.stats(), producing]);
    let looks = 0;
    // The functions in items are freed by collection alone.
    await until(() => (looks++ && collectGarbage(), state() === JSON.stringify([IDLE, IDLE, 0])), state);
    for (const stop of [...stops, () => client.destroy(), () => server.destroy()]) stop();
    return faults;
  }

  return { actions, finish };
}

describe('any interleaving of streams and references', () => {
  const names = [
    'open',
    'read',
    'yield',
    'yield',
    'yield',
    'read',
    'leave',
    'abort',
    'sendStream',
    'sendPromise',
    'sendFunction',
    'callFunction',
    'releaseOwn',
    'hangUp',
  ];
  const script = fc.array(fc.tuple(fc.constantFrom(...names), fc.nat(12)), { size: 'medium', maxLength: 50 });

  for (const [name, route] of Object.entries(ROUTES)) {
    it(`keeps each in order and leaves nothing held, over ${name}`, async () => {
      const property = fc.asyncProperty(script, fc.constantFrom(1, 3, 256), async (steps, window) => {
        const { actions, finish } = createWorld(route, window);
        actions.open(11);
        for (const [action, n] of steps) await actions[action](n);
        expect(await finish()).to.eql([]);
      });
      await check(property, 60);
    });
  }
});
