import { expect } from 'chai';
import { Activity, createElement as h, createRef, StrictMode } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { Rpc } from 'xdm-sdk';
import { useWidget, Widget } from 'xdm-sdk/react';
import { captureConsole, track, until } from '../support/common.js';
import { element, guestPage, inGuest, translate } from '../support/karma.js';

function createApp() {
  const container = element();
  const root = createRoot(container);
  track(() => root.unmount());
  return { container, render: (tree) => flushSync(() => root.render(h(StrictMode, null, tree))) };
}

describe('React', () => {
  it('keeps one frame through StrictMode and re-renders, with the latest handlers', async () => {
    const logged = captureConsole('error');
    const { container, render } = createApp();
    const ref = createRef();
    const calls = [];
    const show = (user, remote = guestPage()) =>
      render(
        h(
          Widget,
          {
            ref,
            remote,
            props: { title: user },
            methods: { who: () => user },
            onLoad: () => calls.push('load'),
            onResize: ({ height }) => calls.push(user + height),
          },
          'Loading',
        ),
      );
    show('waiting for its URL', null);
    expect([container.textContent, container.querySelector('iframe')]).to.eql(['Loading', null]);
    show('first');
    expect(container.textContent).to.equal('Loading');
    await until(() => container.textContent === '' && calls.length);
    const rpc = ref.current;

    show('second');
    expect(
      await inGuest(rpc, async () => [await window.host.remote.who(), await window.host.remote.resizeIframe(9)]),
    ).to.eql(['second', { height: 9 }]);
    expect([ref.current === rpc, container.querySelectorAll('iframe').length, calls]).to.eql([
      true,
      1,
      ['load', 'second9'],
    ]);

    show('third', guestPage({}, { body: 'other' }));
    await until(() => ref.current && ref.current !== rpc);
    expect([await inGuest(ref.current, () => document.body.innerText), rpc.state]).to.eql(['other', 'closed']);
    const last = ref.current;
    render(null);
    expect([last.state, logged]).to.eql(['closed', []]);
  });

  it('sends a changed data as an update, and nothing for one written inline again', async () => {
    const { container, render } = createApp();
    const ref = createRef();
    const remote = guestPage();
    const show = (options, answer) =>
      render(h(Widget, { ref, remote, data: { ...options, list: [1], ask: () => answer } }, 'Loading'));
    show({ theme: 'light', gone: 1 }, 'first');
    await until(() => container.textContent === '');
    const rpc = ref.current;
    const sent = [];
    rpc.on('message', ({ message }) => message.method === 'rpc.data' && sent.push(message));
    show({ theme: 'light', gone: 1 }, 'second');
    expect([await inGuest(rpc, () => window.host.data.ask()), sent]).to.eql(['second', []]);
    show({ theme: 'dark' }, 'third');
    expect(await inGuest(rpc, () => JSON.stringify(window.host.data))).to.equal('{"theme":"dark","list":[1]}');
    expect([sent.length, ref.current === rpc]).to.eql([1, true]);
  });

  it('keeps its frame in a hidden Activity, and ends when that is removed', async () => {
    const { container, render } = createApp();
    const [ref, remote] = [createRef(), guestPage()];
    const show = (mode) => render(h(Activity, { mode }, h(Widget, { ref, remote }, 'Loading')));
    show('visible');
    await until(() => container.textContent === '');
    const rpc = ref.current;
    await inGuest(rpc, () => void (window.draft = 'Draft'));
    for (const mode of ['hidden', 'visible', 'hidden']) {
      show(mode);
      expect(await inGuest(rpc, () => window.draft)).to.equal('Draft');
    }
    render(null);
    await until(() => rpc.state === 'closed');
    expect([rpc instanceof Rpc, rpc instanceof class extends Rpc {}]).to.eql([true, false]);
  });

  it('lets go of an element that is removed, or that loses its ref', async () => {
    for (const after of [null, h('div')]) {
      const { render } = createApp();
      let current;
      function Panel({ isOn }) {
        const { ref, rpc } = useWidget({ remote: guestPage() });
        current = rpc;
        return isOn ? h('div', { ref }) : after;
      }
      render(h(Panel, { isOn: true }));
      const rpc = await until(() => current);
      render(h(Panel));
      await until(() => rpc.state === 'closed' && !current);
    }
  });

  it('outlives a translator that swaps the text of its fallback', async () => {
    for (const fallback of ['Loading', h(() => 'Loading')]) {
      const { container, render } = createApp();
      const ref = createRef();
      render(h(Widget, { ref, remote: guestPage() }, fallback));
      translate(container);
      await until(() => container.textContent === '');
      expect(await ref.current.remote.echo(1)).to.equal(1);
    }
  });

  it('renders the state of the connection, and logs a failure that has no onError', async () => {
    const logged = captureConsole('error');
    const { container, render } = createApp();
    const states = [];
    let current;
    function Panel({ remote }) {
      const { ref, rpc, state, error } = useWidget({ remote });
      current = rpc;
      if (states.at(-1) !== state) states.push(state);
      return h('p', null, error?.code, h('span', { ref }));
    }
    render(h(Panel, { remote: guestPage() }));
    await until(() => states.includes('open'));
    current.iframe.src = 'about:blank';
    await until(() => states.length === 3);
    current.iframe.src = guestPage();
    await until(() => states.length === 4);
    expect(states).to.eql(['connecting', 'open', 'connecting', 'open']);
    render(h(Panel, { remote: guestPage({ acl: [] }) }));
    await until(() => container.textContent === 'ACCESS_DENIED');
    expect(logged.map(([, error]) => error.code)).to.eql(['ACCESS_DENIED']);
  });
});
