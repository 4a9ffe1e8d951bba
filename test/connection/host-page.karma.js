import { expect } from 'chai';
import { expectFailure, until } from '../support/common.js';
import { connected, element, guestPage, inGuest, LIBRARY, OTHER, page, told } from '../support/karma.js';

/** Runs on a hostile host page: talks to a guest in both styles, and tells how it went. */
async function exercise(remote) {
  const before = window.prototypeKeys;
  const rpc = new xdm.Rpc(
    { remote, container: document.body, data: [1] },
    { methods: { list: () => [1, [2]] }, remote: { echo: {} } },
  );
  const items = [];
  for await (const item of await rpc.remote.run('async function* () { yield [1] }')) items.push(item);
  const results = [
    await rpc.remote.echo({ list: [1, 2] }),
    await rpc.remote.run('(fn) => fn(window.host.data)', (data) => ({ then: (resolve) => resolve(data) })),
    await rpc.remote.run('() => window.host.remote.list()'),
    await rpc.remote.run('() => window.host.remote.extra().catch((error) => error.code)'),
    await rpc.remote.run('() => window.host.remote.resizeIframe(77)'),
    items,
    await { then: (resolve) => rpc.echo([3], resolve) },
    await rpc.remote.run('() => window.noise'),
    window.noise,
    before() === window.keysAtStart,
  ];
  delete Array.prototype.toJSON;
  delete Object.prototype.toJSON;
  window.tell(results);
}

function snapshotPrototypes() {
  window.prototypeKeys = () =>
    [Object, Array, Function, String, Map, EventTarget].map((type) => Reflect.ownKeys(type.prototype).length).join();
  window.keysAtStart = window.prototypeKeys();
}

const script = (code) => `<script>${code}</script>`;
const HOSTILE = {
  'Array.prototype.toJSON': { head: script('Array.prototype.toJSON = function () { return "broken" }') },
  'Object.prototype.toJSON': { head: script('Object.prototype.toJSON = function () { return "broken" }') },
  'a replaced Array.from': { head: script('Array.from = function (value) { return [value] }') },
  'a replaced Promise': { head: script('window.Promise = function () { throw new Error("not a promise") }') },
  'enumerable additions to prototypes': {
    head: script('Object.prototype.extra = Array.prototype.each = function () { return 1 }'),
  },
  'zone.js': { head: '<script src="/node_modules/zone.js/bundles/zone.umd.js"></script>' },
  RequireJS: { head: '<script src="/node_modules/requirejs/require.js"></script>' },
  'quirks mode in a legacy charset': { doctype: '', headers: { 'content-type': 'text/html; charset=shift_jis' } },
};

describe('the host page', () => {
  for (const [name, options] of Object.entries(HOSTILE)) {
    it(`may have ${name}, and so may the guest`, async () => {
      const news = told();
      const library = script(`(${snapshotPrototypes})()`) + LIBRARY;
      element('iframe', { src: page(exercise, { ...options, library, site: OTHER, args: [guestPage({}, options)] }) });
      expect(await news.next()).to.eql([
        { list: [1, 2] },
        [1],
        [1, [2]],
        -32601,
        { height: 77 },
        [[1]],
        [3],
        [],
        [],
        true,
      ]);
    });
  }

  it('loads the UMD build as an AMD module, on purpose', async () => {
    const news = told();
    const main = () =>
      window.require(['/dist/xdm.umd.js'], (library) => window.tell([typeof library.Rpc, 'xdm' in window]));
    element('iframe', { src: page(main, { library: '<script src="/node_modules/requirejs/require.js"></script>' }) });
    expect(await news.next()).to.eql(['function', false]);
  });

  it('holds two vendors with a copy each, and gets its own xdm back', async () => {
    const news = told();
    async function main(remote) {
      const widgets = [window.A, window.B].map((library, data) => library.Rpc({ remote, data }));
      const data = await Promise.all(widgets.map((rpc) => rpc.remote.run('() => window.host.data')));
      widgets[0].destroy();
      window.tell([data, await widgets[1].remote.echo('on'), window.A !== window.B, window.absent, window.xdm]);
    }
    const library = `${LIBRARY}${script('A = xdm.noConflict("A"); absent = !("xdm" in window); xdm = "theirs"')}<script src="/dist/xdm.js"></script>${script('B = xdm.noConflict("B")')}`;
    element('iframe', { src: page(main, { site: OTHER, library, args: [guestPage()] }) });
    await until(() => news.length);
    expect(news[0]).to.eql([[0, 1], 'on', true, true, 'theirs']);
  });

  it('fails one call for a DOM node, as an argument or a result', async () => {
    const rpc = await connected();
    await expectFailure(
      rpc.remote.echo({ target: document.body }),
      'UNSERIALIZABLE',
      'params[0].target',
      'HTMLBodyElement',
    );
    await expectFailure(
      inGuest(rpc, () => [document.body]),
      'UNSERIALIZABLE',
      'result[0]',
    );
    const file = await rpc.remote.echo(new File(['text'], 'a.txt'));
    expect([file.name, await file.text()]).to.eql(['a.txt', 'text']);
  });

  it('exposes nothing through a DOM node or a window that the methods hold', async () => {
    const rpc = await connected({}, { methods: { node: document.body, win: window } });
    for (const name of ['node.remove', 'win.fetch', 'node.ownerDocument.write'])
      await expectFailure(
        inGuest(rpc, (name) => window.host.call(name), name),
        -32601,
      );
  });
});
