import { expect } from 'chai';
import { createApp, h, nextTick, reactive, ref } from 'vue';
import { useWidget, Widget } from 'xdm-sdk/vue';
import { captureConsole, track, until } from '../support/common.js';
import { connected, element, guestPage, inGuest, page, host, translate } from '../support/karma.js';

function mount(setup) {
  const container = element();
  const app = createApp({ setup });
  app.mount(container);
  track(() => app.unmount());
  return container;
}

describe('Vue', () => {
  it('keeps one frame through re-renders, with the latest handlers', async () => {
    const logged = captureConsole('warn');
    const state = reactive({ user: 'first', remote: guestPage(), shown: true, data: { tags: ['a'] } });
    const widget = ref();
    const calls = [];
    const container = mount(() => () => {
      const { user, remote, data } = state;
      const props = {
        ref: widget,
        class: 'box',
        remote,
        data,
        'allow-scroll': '',
        methods: { who: () => user },
        onReady: () => calls.push('ready'),
        onResize: ({ height }) => calls.push(user + height),
      };
      return state.shown && h(Widget, props, () => 'Loading');
    });
    expect(container.querySelector('.box').textContent).to.equal('Loading');
    await until(() => container.textContent === '');
    const { rpc } = widget.value;

    state.user = 'second';
    await nextTick();
    const ask = async () => [
      await window.host.remote.who(),
      await window.host.remote.resizeIframe(9),
      await window.host.remote.scrollHost({ top: 0 }),
      window.host.data,
    ];
    expect(await inGuest(rpc, ask)).to.eql(['second', { height: 9 }, undefined, { tags: ['a'] }]);
    expect([widget.value.rpc === rpc, container.querySelectorAll('iframe').length, calls]).to.eql([
      true,
      1,
      ['ready', 'second9'],
    ]);

    state.remote = guestPage({}, { body: 'other' });
    await nextTick();
    const last = widget.value.rpc;
    expect([await inGuest(last, () => document.body.innerText), rpc.state]).to.eql(['other', 'closed']);
    state.shown = false;
    await nextTick();
    expect([last.state, logged]).to.eql(['closed', []]);
  });

  it('renders the state of the connection, and logs a failure that has no onError', async () => {
    const logged = captureConsole('error');
    const remote = ref(guestPage());
    const container = mount(() => {
      const box = ref();
      const { state, error } = useWidget(box, () => ({ remote: remote.value }));
      return () => h('p', [error.value?.code ?? state.value, h('span', { ref: box })]);
    });
    await until(() => container.textContent === 'open');
    remote.value = guestPage({ acl: [] });
    await until(() => container.textContent === 'ACCESS_DENIED');
    expect(logged.map(([, error]) => error.code)).to.eql(['ACCESS_DENIED']);
  });

  it('sends a change deep in its data as an update, and nothing for a render', async () => {
    const state = reactive({ tags: ['a'], renders: 0 });
    const [widget, remote] = [ref(), guestPage()];
    const container = mount(
      () => () =>
        h(
          Widget,
          { ref: widget, remote, title: state.renders, data: { tags: state.tags, ask: () => 1 } },
          () => 'Loading',
        ),
    );
    await until(() => container.textContent === '');
    const { rpc } = widget.value;
    const sent = [];
    rpc.on('message', ({ message }) => message.method === 'rpc.data' && sent.push(message));
    state.renders++;
    await nextTick();
    state.tags.push('b');
    await nextTick();
    expect([await inGuest(rpc, () => window.host.data.tags), sent.length]).to.eql([['a', 'b'], 1]);
  });

  it('outlives a translator that swaps the text of its fallback', async () => {
    const widget = ref();
    const remote = guestPage();
    const container = mount(() => () => h(Widget, { ref: widget, remote }, () => 'Loading'));
    translate(container);
    await until(() => container.textContent === '');
    expect(await widget.value.rpc.remote.echo(1)).to.equal(1);
  });

  it('can hold an Rpc and its remote in deep state', async () => {
    const rpc = await connected();
    const state = reactive({ rpc, remote: rpc.remote });
    expect([await state.rpc.call('echo', [1]), await state.remote.echo(2), state.rpc.state]).to.eql([1, 2, 'open']);
    expect(rpc.stats().pending).to.equal(0);
  });
});

describe('useHost', () => {
  for (const framework of ['react', 'vue']) {
    const body = `<div id="app"></div><script src="/bundle/test/fixtures/${framework}-guest.js"></script>`;
    const hostOfApp = (config) => host({ data: 'hello', remote: page(null, { library: '', body }), ...config });

    it(`connects a ${framework} guest once, and follows its state`, async () => {
      const rpc = hostOfApp();
      await until(async () => (await rpc.remote.text()) === 'open hello 0');
      await rpc.remote.increment();
      await until(async () => (await rpc.remote.text()) === 'open hello 1');
      await rpc.remote.increment();
      await until(async () => (await rpc.remote.text()) === 'open hello 2');
      rpc.update('again');
      await until(async () => (await rpc.remote.text()) === 'open again 2');
      expect(await rpc.remote.noise()).to.eql([]);
    });

    it(`gives a ${framework} guest its context, and follows it`, async () => {
      const container = element('div', { lang: 'de' });
      const rpc = hostOfApp({ container, share: { lang: true } });
      await until(async () => (await rpc.remote.text()) === 'open hello 0de');
      container.lang = 'fr';
      await until(async () => (await rpc.remote.text()) === 'open hello 0fr');
    });
  }

  it('calls every form of listener: merged from a wrapper, and once', async () => {
    const logged = captureConsole('warn');
    const calls = [];
    const hear = (name) => (value) => calls.push(`${name} ${value.height ?? value}`);
    const widget = ref();
    const remote = guestPage();
    const Wrapper = () =>
      h(Widget, { ref: widget, remote, onResize: hear('inner'), onReady: hear('inner'), onResizeOnce: hear('once') });
    mount(() => () => h(Wrapper, { onResize: hear('outer'), onReady: hear('outer') }));
    const rpc = await until(() => widget.value?.rpc);
    for (const height of [8, 9]) await inGuest(rpc, (height) => window.host.remote.resizeIframe(height), height);
    expect([calls, logged]).to.eql([
      ['inner true', 'outer true', 'inner 8', 'outer 8', 'once 8', 'inner 9', 'outer 9'],
      [],
    ]);
  });
});
