// Runs in a page, with both peers in it. `LOADS` work within a limit, and `EXCESSES` go past one.
/* global gc */
import { Peer, portTransport } from 'xdm-sdk';
import { Hub, joinHub } from 'xdm-sdk/hub';

const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const nest = (depth) => (depth ? [nest(depth - 1)] : 1);
const opened = [];

async function pair(options) {
  const kept = [];
  const methods = {
    echo: (value) => value,
    keep: (value) => void kept.push(value),
    never: () => new Promise(() => {}),
    async *count() {
      for (let n = 0; ; n++) yield n;
    },
  };
  const { port1, port2 } = new MessageChannel();
  const peers = [new Peer(portTransport(port1, options)), new Peer(portTransport(port2, options), { methods })];
  opened.push(...peers, { destroy: () => [port1, port2].forEach((port) => port.close()) });
  await Promise.all(peers.map(({ ready }) => ready));
  return Object.assign(peers, { port: port1 });
}

function sendBatch(port, length) {
  port.postMessage(JSON.stringify(times(length, (id) => ({ jsonrpc: '2.0', id, method: 'keep', params: [{ id }] }))));
  return new Promise((resolve) => port.addEventListener('message', ({ data }) => resolve(data), { once: true }));
}

// The usual size, and the work. What it returns is held while the heap is weighed.
export const LOADS = {
  'characters in a message': [1_000_000, ([{ remote }], size) => remote.echo('x'.repeat(size))],
  'levels of nesting, 500 times': [25, ([{ remote }], size) => Promise.all(times(500, () => remote.echo(nest(size))))],
  'entries in a batch': [1000, async (_, size) => sendBatch((await pair({ plain: true })).port, size)],
  'calls on one signal': [
    2000,
    ([peer], size) => {
      const { signal } = new AbortController();
      return Promise.all(times(size, (n) => peer.call('echo', [{ n }], { signal })));
    },
  ],
  'live functions': [2000, ([{ remote }], size) => remote.keep(times(size, () => () => {}))],
  'open streams': [
    100,
    ([{ remote }], size) =>
      Promise.all(
        times(size, async () => {
          const stream = await remote.count();
          for (let read = 0; read < 300; read++) await stream.next();
          return stream;
        }),
      ),
  ],
  'hub guests with 100 subscriptions': [
    5,
    (_, size) => {
      const hub = new Hub({ allow: () => true });
      return Promise.all(
        times(size, async (n) => {
          const [seat, guest] = await pair();
          hub.add(`${n}`, seat);
          await Promise.all(times(100, (topic) => joinHub(guest).subscribe(`${(n + 1) % size}`, `${topic}`, () => {})));
        }),
      );
    },
  ],
};

// Each prepares, and gives the call that must be refused.
export const EXCESSES = {
  'messageSize: ten strings of 64 MiB'([{ remote }]) {
    const texts = Array(10).fill('x'.repeat(2 ** 26));
    return () => remote.echo(texts);
  },
  'depth: 5,000 levels'([{ remote }]) {
    const deep = nest(5000);
    return () => remote.echo(deep);
  },
  async 'batchSize: 10,001 entries'() {
    const { port } = await pair({ plain: true });
    return async () => Promise.reject({ code: JSON.parse(await sendBatch(port, 10_001)).error.data['rpc.code'] });
  },
  'calls: one more than 100,000'([{ remote }]) {
    times(100_000, () => remote.never());
    return () => remote.never();
  },
  async 'references: one more than 100,000'([{ remote }]) {
    await remote.keep(times(100_000, () => () => {}));
    return () => remote.keep(() => {});
  },
};

/** What was closed lets go of its ports and frames in later tasks. */
async function heap() {
  for (let pass = 0; pass < 4; pass++) {
    gc();
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  return performance.memory.usedJSHeapSize;
}

const closeAll = () => opened.splice(0).forEach((peer) => peer.destroy());

export async function load(name, factor) {
  const [size, work] = LOADS[name];
  const peers = await pair();
  const before = await heap();
  const start = performance.now();
  const held = await work(peers, size * factor);
  const time = performance.now() - start;
  const memory = (await heap()) - before;
  closeAll();
  return { size, time, memory, isHeld: !!held };
}

export async function exceed(name) {
  const attempt = await EXCESSES[name](await pair());
  const start = performance.now();
  const code = await attempt().catch((error) => error.code);
  const time = performance.now() - start;
  closeAll();
  if (code !== 'LIMIT_EXCEEDED') throw new Error(`${name} was not refused: ${code}`);
  return time;
}
