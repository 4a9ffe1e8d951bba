// Runs in the host page. Each workload gives milliseconds, and checks every answer outside the timed part.
/* global contender, gc, GUEST_URL, WORKER_URL */

function verify(isRight, what) {
  if (!isRight) throw new Error(`Wrong answer: ${what}`);
}

async function timed(work) {
  const start = performance.now();
  const result = await work();
  return [performance.now() - start, result];
}

const makeRows = (length) =>
  Array.from({ length }, (_, id) => ({
    id,
    name: `Item ${id}`,
    price: id * 0.25,
    inStock: id % 2 === 0,
    tags: [`SKU-${id % 977}`, 'new'],
  }));
const startCalls = (remote, length) => Array.from({ length }, (_, n) => remote.add(n, 1));

async function openWidgets(length) {
  const widgets = await Promise.all(Array.from({ length }, () => contender.frame(GUEST_URL)));
  const sums = await Promise.all(widgets.map((widget, n) => widget.add(n, 1)));
  verify(
    sums.every((sum, n) => sum === n + 1),
    'first call',
  );
  return widgets;
}

const workloads = {
  async burst(remote, count) {
    const [time, sums] = await timed(() => Promise.all(startCalls(remote, count)));
    verify(sums.length === count && sums.every((sum, n) => sum === n + 1), 'burst');
    return time;
  },
  async objects(remote, count) {
    const rows = makeRows(count);
    const [time, copies] = await timed(() => Promise.all(rows.map((row) => remote.echo(row))));
    verify(JSON.stringify(copies) === JSON.stringify(rows), 'objects');
    return time;
  },
  async serial(remote, count) {
    const [time] = await timed(async () => {
      for (let n = 0; n < count; n++) verify((await remote.add(n, 1)) === n + 1, 'serial');
    });
    return time;
  },
  async rows(remote, count) {
    const rows = makeRows(count);
    const [time, copy] = await timed(() => remote.echo(rows));
    verify(JSON.stringify(copy) === JSON.stringify(rows), 'rows');
    return time;
  },
  async buffer(remote, size) {
    if (!remote.bounce) return null;
    const { buffer } = new Uint8Array(size).fill(7);
    const [time, returned] = await timed(() => remote.bounce(buffer));
    verify(
      !buffer.byteLength &&
        returned.byteLength === size &&
        new Uint32Array(returned).every((word) => word === 0x07070707),
      'buffer',
    );
    return time;
  },
  async stream(remote, count) {
    let next = 0;
    const [time] = await timed(async () => {
      for await (const n of await remote.count(count)) verify(n === next++, 'stream');
    });
    verify(next === count, 'length of the stream');
    return time;
  },
  async widgets(_, count) {
    const [time, widgets] = await timed(() => openWidgets(count));
    for (const widget of widgets) widget.close();
    return time;
  },
};

// Each starts the work and gives what it holds at its peak, with a way to finish.
const holders = {
  burst(remote, count) {
    const calls = startCalls(remote, count);
    return () => Promise.all(calls);
  },
  async rows(remote, count) {
    const copy = await remote.echo(makeRows(count));
    return () => verify(copy.length === count, 'rows');
  },
  async widgets(_, count) {
    const widgets = await openWidgets(count);
    return () => widgets.forEach((widget) => widget.close());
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

const remotes = {};
const remoteFor = (channel) =>
  (remotes[channel] ??= channel === 'frame' ? contender.frame(GUEST_URL) : contender.worker?.(new Worker(WORKER_URL)));

// A visitor's page has made a few calls, if any. It has not made thousands.
const FIRST_CALLS = 200;

window.connect = async (channel) => void (await (await remoteFor(channel))?.add(0, 0));

window.timeFresh = async (channel, name, size) => {
  if (name === 'widgets') return workloads.widgets(null, size);
  const remote = await remoteFor(channel);
  if (!remote) return null;
  await workloads.serial(remote, FIRST_CALLS);
  return workloads[name](remote, size);
};

window.time = async (channel, name, size) => {
  const remote = await remoteFor(channel);
  return remote ? workloads[name](remote, size) : null;
};

window.weigh = async (name, size) => {
  const remote = await remoteFor('frame');
  await remote.add(0, 0);
  const before = await heap();
  const finish = await holders[name](remote, size);
  const held = (await heap()) - before;
  await finish();
  return held / 1024;
};
