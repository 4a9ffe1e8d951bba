import { expect } from 'chai';
import { Socket } from 'xdm-sdk';
import { captureConsole, expectFailure, IDLE, track, until } from '../support/common.js';
import { connected, element, GUEST, guestPage, host, inGuest, page, told, viaStub } from '../support/karma.js';

function classicGuest() {
  const notes = [];
  const rpc = xdm.Rpc(
    { acl: '*' },
    {
      local: {
        add: (a, b) => a + b,
        falsy: () => 0,
        later: (value, success) => void setTimeout(() => success(value)),
        promised: async () => new Date(0),
        refuse: (success, error) => error('no', { why: 1 }),
        refuseWithObject: (success, error) => error({ status: 404 }),
        crash: () => JSON.parse('{'),
        rejected: () => Promise.reject(new Error('late')),
        twice(success, error) {
          success('first');
          error('second');
          return 'third';
        },
        scoped: {
          scope: { name: 'scope' },
          method() {
            return this.name;
          },
        },
        note: (text) => void notes.push(text),
        notes: () => [notes, rpc.stats()],
        types: (...args) => args.map((value) => typeof value),
        notAMethod: 5,
      },
    },
  );
}

const STUBS = Object.fromEntries(
  'add falsy later promised refuse refuseWithObject crash rejected twice scoped note notes types missing'
    .split(' ')
    .map((name) => [name, {}]),
);

describe('the classic style', () => {
  it('answers by returning, calling back or throwing, once', async () => {
    const rpc = host({ remote: page(classicGuest) }, { remote: STUBS });
    const outcomes = await Promise.all([
      viaStub(rpc.add, 1, 2),
      viaStub(rpc.falsy),
      viaStub(rpc.later, 'x'),
      viaStub(rpc.promised),
      viaStub(rpc.twice),
      viaStub(rpc.scoped),
    ]);
    expect(outcomes).to.eql([3, 0, 'x', '1970-01-01T00:00:00.000Z', 'first', 'scope']);
    expect(await viaStub(rpc.refuse)).to.eql({ error: { code: -32099, message: 'no', data: { why: 1 } } });
    expect((await viaStub(rpc.refuseWithObject)).error.data).to.eql({ status: 404 });
    expect((await viaStub(rpc.rejected)).error.message).to.equal('late');
    expect([(await viaStub(rpc.crash)).error.code, (await viaStub(rpc.missing)).error.code]).to.eql([-32099, -32601]);
  });

  it('sends a notification when there is no callback, and keeps nothing for it', async () => {
    const rpc = host({ remote: page(classicGuest) }, { remote: STUBS });
    const sent = [];
    rpc.on('message', ({ message }) => sent.push(message));
    rpc.note('a');
    expect(await viaStub(rpc.notes)).to.eql([['a'], IDLE]);
    expect(sent[0]).to.eql({ jsonrpc: '2.0', method: 'note', params: ['a'] });
  });

  it("follows JSON's rules, and sends named parameters", async () => {
    const rpc = host({}, { remote: { echo: { namedParams: true } } });
    const sent = [];
    rpc.on('message', ({ message }) => sent.push(message.params));
    const expected = { at: '1970-01-01T00:00:00.000Z', custom: 'mine' };
    expect(await viaStub(rpc.echo, { at: new Date(0), custom: { toJSON: () => 'mine' }, fn() {} })).to.eql(expected);
    expect(sent[0]).to.eql(expected);
    expect((await viaStub(rpc.echo, { big: 1n })).error.code).to.equal('UNSERIALIZABLE');
  });

  it('is called by the promise style, with the callbacks after the arguments', async () => {
    const rpc = host({ remote: page(classicGuest) });
    expect(await rpc.remote.types(1, new Date())).to.eql(['number', 'string', 'function', 'function']);
    await expectFailure(rpc.remote.notAMethod(), -32601);
  });

  it("lets a stub take any member's name, and deletes stubs on destroy", async () => {
    const names = ['notify', 'ready', 'call', 'on', 'state', 'iframe', 'remote', 'origin'];
    const remote = page(() => new xdm.Rpc({ acl: '*' }, { fallback: (method) => method }));
    const container = element();
    const rpc = host({ remote, container }, { remote: Object.fromEntries(names.map((name) => [name, {}])) });
    expect(await Promise.all(names.map((name) => viaStub(rpc[name])))).to.eql(names);
    const stub = rpc.notify;
    rpc.destroy();
    expect([Object.keys(rpc), rpc.state, container.children.length]).to.eql([[], 'closed', 0]);
    expect((await viaStub(stub)).error.code).to.equal('DESTROYED');
  });

  it('times a stub out only if asked, and reports a callback that throws', async () => {
    const logged = captureConsole('error');
    const rpc = await connected({}, { remote: { never: {} }, timeout: 1 });
    expect((await viaStub(rpc.never)).error.code).to.equal('TIMEOUT');
    host({}, { remote: { echo: {} } }).echo(
      () => JSON.parse('{'),
      () => logged.push('error callback'),
    );
    await until(() => logged.length);
    expect(logged.map((line) => line[1]?.name)).to.eql(['SyntaxError']);
  });

  it('lets handle replace dispatch', async () => {
    const handle = ({ id, method, params }, send) =>
      send(
        method === 'bad' ? { id, error: { code: 7, message: 'mine' } } : { id, result: [typeof id, method, params] },
      );
    const rpc = host({}, { handle, local: { resizeIframe() {} } });
    expect(await inGuest(rpc, () => window.host.remote.resizeIframe(1))).to.eql(['number', 'resizeIframe', [1]]);
    await expectFailure(
      inGuest(rpc, () => window.host.remote.bad()),
      7,
      'mine',
    );
  });

  it('lets handle answer any request through one send, by id', async () => {
    const requests = [];
    function handle(request, send) {
      if (requests.push(request) === 3)
        for (const { id, params } of requests.reverse()) send({ id, result: params[0] });
    }
    const ask = () => (
      window.host.notify('note', [0]),
      Promise.all([window.host.remote.a(1), window.host.remote.b(2)])
    );
    expect(await inGuest(host({}, { handle }), ask)).to.eql([1, 2]);
  });

  it('on the script global, sizes its frame by attributes as xdm.js did, and lets it scroll unless told not to', async () => {
    function measureFrames() {
      const classic = { remote: {}, local: {} };
      const make = (config, api = classic) =>
        new xdm.Rpc({ remote: '/page?html=', container: document.body, ...config }, api).iframe;
      const sizeOf = ({ offsetWidth, offsetHeight }) =>
        `${offsetWidth === innerWidth ? 'full' : offsetWidth} ${offsetHeight}`;
      const iframe = make({ props: { height: '300px' } });
      const sizes = [sizeOf(iframe), sizeOf(Object.assign(iframe, { width: 200, height: 500 }))];
      iframe.className = 'sized';
      sizes.push(sizeOf(iframe), sizeOf(make({ props: { className: 'sized', style: { width: '100%' } } })));
      const others = [
        make({ props: { scrolling: 'no' } }),
        make({}, { ...classic, methods: {} }),
        make({ resize: { maxHeight: 9 } }),
      ];
      return [sizes, [iframe, ...others].map(({ scrolling }) => scrolling)];
    }
    const head = '<style>body { margin: 0; overflow: hidden } .sized { width: 120px; height: 90px }</style>';
    const rpc = host({ remote: guestPage({}, { head }) });
    await until(() => inGuest(rpc, () => innerWidth));
    expect(await inGuest(rpc, measureFrames)).to.eql([
      ['full 300', '200 500', '120 90', 'full 90'],
      ['', 'no', '', ''],
    ]);
  });

  it('accepts the options of dead transports', async () => {
    const rpc = host({
      swf: 'a.swf',
      remoteHelper: 'name.html',
      local: 'name.html',
      hash: true,
      isHost: true,
      protocol: '1',
    });
    expect(await rpc.remote.echo(1)).to.equal(1);
  });

  it('has a Socket of strings', async () => {
    const remote = page(() => {
      const socket = xdm.Socket({
        acl: '*',
        onMessage: (message, origin) => socket.postMessage(`${message} from ${origin}`),
      });
    });
    const heard = [];
    const socket = track(new Socket({ remote, onMessage: (...args) => heard.push(args) }));
    for (const message of ['', '{"id":1}']) socket.postMessage(message);
    await until(() => heard.length === 2);
    expect(heard).to.eql([
      [` from ${location.origin}`, GUEST],
      [`{"id":1} from ${location.origin}`, GUEST],
    ]);
    expect(socket.origin).to.equal(GUEST);
  });

  it('has query, version and whenReady on the script global', async () => {
    const news = told();
    const main = () =>
      xdm.whenReady(() =>
        window.tell([{ ...xdm.query, html: 0 }, /^\d+\.\d+\.\d+$/.test(xdm.version), xdm.Rpc({}) instanceof xdm.Rpc]),
      );
    element('iframe', { src: `${page(main)}&a=%C3%A9+x&bad=%#b=1=2&a=hash&flag` });
    expect(await news.next()).to.eql([{ html: 0, a: 'é+x', bad: '%', b: '1=2', flag: '' }, true, true]);
    expect(await inGuest(host({ remote: guestPage() }), () => xdm.RpcError.name)).to.equal('RpcError');
  });
});
