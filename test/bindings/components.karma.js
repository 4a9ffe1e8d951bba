// `createComponent` and `defineElement`, against a vendor's script that arrives over the network.
import { expect } from 'chai';
import { Activity, createElement as h, createRef, StrictMode } from 'react';
import { flushSync } from 'react-dom';
import { createRoot, hydrateRoot } from 'react-dom/client';
import * as Vue from 'vue';
import { defineSdk } from 'xdm-sdk/host';
import { defineElement, loadSdk } from 'xdm-sdk/loader';
import * as react from 'xdm-sdk/react';
import * as vue from 'xdm-sdk/vue';
import { captureConsole, track, until } from '../support/common.js';
import { element, frames, GUEST, inGuest, listenTo, page, told } from '../support/karma.js';

let count = 0;

function guest() {
  window.tell('loaded');
  window.host = new xdm.Rpc({ acl: '*', autoResize: true }, { methods: { run: window.run } });
}

/** A vendor of its own for each test. `widget` is source text for more of the definition. */
function vendor(widget = '', src) {
  const namespace = `Kit${count++}`;
  const remote = JSON.stringify(page(guest, { body: '<input id="draft">' }));
  const script = `defineKit({ namespace: '${namespace}', widgets: { booking: {
    remote: ${remote}, live: true, events: ['booked', 'item-added'], ${widget} } } })`;
  window.defineKit = defineSdk;
  const headers = JSON.stringify({ 'content-type': 'text/javascript' });
  const load = () =>
    loadSdk({ namespace, src: src ?? `${GUEST}/page?${new URLSearchParams({ html: script, headers })}` });
  track(() => delete window[namespace]);
  return { load, prefix: namespace.toLowerCase(), loads: told() };
}

const DECLARED = 'options: { theme: String, partySize: Number, compact: Boolean, user: Object, ask: Function }';
const dataOf = (rpc) => inGuest(rpc, () => JSON.parse(JSON.stringify(window.host.data)));
const typeDraft = (rpc) => inGuest(rpc, () => void (window.draft.value = 'Draft'));
// WebKit ends a block with a line break.
const textOf = (element) => element.innerText.trim();
const draftOf = (rpc) => inGuest(rpc, () => window.draft.value);
const publish = (rpc, ...args) => inGuest(rpc, (...given) => window.host.publish(...given), ...args);

function reactApp() {
  const container = element();
  const root = createRoot(container);
  track(() => root.unmount());
  return { container, render: (tree) => flushSync(() => root.render(h(StrictMode, null, tree))) };
}

describe('createComponent in React', () => {
  it('loads once in StrictMode, and keeps a draft through props, children and a hidden Activity', async () => {
    const logged = captureConsole('error');
    const { load, loads } = vendor(`answers: ['onAsk']`);
    const Booking = react.createComponent(load, 'booking');
    const { container, render } = reactApp();
    const [ref, heard] = [createRef(), []];
    const show = (theme, child, mode = 'visible') => {
      const hear = (value) => heard.push([theme, value]);
      const props = {
        ref,
        theme,
        className: 'box',
        onBooked: hear,
        onItemAdded: hear,
        onAsk: () => theme,
        onError: hear,
      };
      render(h(Activity, { mode }, h(Booking, props, child)));
    };
    show('light', 'Loading');
    expect(textOf(container)).to.equal('Loading');
    await until(() => ref.current && !textOf(container));
    const rpc = ref.current;
    await typeDraft(rpc);
    show('dark', h('p', null, 'Another child'), 'hidden');
    await draftOf(rpc);
    show('dark', h('p', null, 'Another child'));
    await publish(rpc, 'booked', 1);
    await publish(rpc, 'item-added', 2);
    expect(await inGuest(rpc, async () => [Object.keys(window.host.data), await window.host.data.onAsk()])).to.eql([
      ['theme', 'onAsk'],
      'dark',
    ]);
    expect([await draftOf(rpc), textOf(container), ref.current === rpc]).to.eql(['Draft', '', true]);
    render(null);
    await until(() => rpc.state === 'closed');
    expect([heard, loads, logged]).to.eql([
      [
        ['dark', 1],
        ['dark', 2],
      ],
      ['loaded'],
      [],
    ]);
  });

  it('hydrates without a warning, and keeps its props through a reset', async () => {
    const logged = captureConsole('error');
    const { load } = vendor();
    const Booking = react.createComponent(load, 'booking');
    const container = element('div', { innerHTML: '<div class="box"><div>Loading</div></div>' });
    const ready = [];
    const root = hydrateRoot(
      container,
      h(Booking, { className: 'box', venue: 'a', onReady: (rpc) => ready.push(rpc) }, 'Loading'),
    );
    track(() => root.unmount());
    load()('configure', { user: 7 });
    expect(await dataOf(await until(() => ready[0]))).to.eql({ user: 7, venue: 'a' });
    load()('reset');
    expect([await dataOf(await until(() => ready[1])), logged]).to.eql([{ venue: 'a' }, []]);
  });

  for (const [name, [widget, src, props, code]] of Object.entries({
    'a blocked script': ['', `${GUEST}/missing.js`, {}, 'LOAD_FAILED'],
    'a guest that never answers': [`remote: '${GUEST}/missing', connectTimeout: 50`, undefined, {}, 'CONNECT_TIMEOUT'],
    'a prop that cannot be sent': ['', undefined, { node: document.body }, 'INVALID_CONFIG'],
  })) {
    it(`keeps its fallback after ${name}, and says so once though it renders again`, async () => {
      for (const method of ['error', 'log']) captureConsole(method);
      const { load } = vendor(widget, src);
      const Booking = react.createComponent(load, 'booking');
      const { container, render } = reactApp();
      const codes = [];
      const show = () => render(h(Booking, { ...props, onError: (error) => codes.push(error.code) }, 'Book by phone'));
      show();
      await until(() => codes.length);
      const frame = container.querySelector('iframe');
      show();
      await load()('debug').catch(Object);
      expect([codes, textOf(container), container.querySelector('iframe') === frame]).to.eql([
        [code],
        'Book by phone',
        true,
      ]);
    });
  }
});

describe('createComponent in Vue', () => {
  it("takes a template's attributes and listeners, and follows a reactive object and KeepAlive", async () => {
    const logged = captureConsole('warn');
    const { load, loads } = vendor(DECLARED);
    const Booking = vue.createComponent(load, 'booking');
    const [state, widget, heard] = [Vue.reactive({ user: { id: 1 }, isShown: true, text: 'Loading' }), Vue.ref(), []];
    const listeners = {
      onBooked: [() => heard.push('a'), () => heard.push('b')],
      onBookedOnce: () => heard.push('once'),
    };
    const props = { ref: widget, class: 'box', 'party-size': '2', compact: '', user: state.user, ...listeners };
    const container = element('div', { innerHTML: '<div class="box"><div>Loading</div></div>' });
    const app = Vue.createSSRApp(() => Vue.h(Booking, props, () => state.text));
    const kept = Vue.createApp(() =>
      Vue.h(Vue.KeepAlive, () => (state.isShown ? Vue.h(Booking, { ref: widget }) : null)),
    );
    app.mount(container);
    const rpc = await until(() => widget.value.rpc);
    await typeDraft(rpc);
    state.user.plan = 2;
    await until(async () => (await dataOf(rpc)).user.plan === 2);
    state.text = 'Other';
    for (const data of [1, 2]) await publish(rpc, 'booked', data);
    expect([await dataOf(rpc), await draftOf(rpc), heard, loads, logged]).to.eql([
      { partySize: 2, compact: true, user: { id: 1, plan: 2 } },
      'Draft',
      ['a', 'b', 'once', 'a', 'b'],
      ['loaded'],
      [],
    ]);
    app.unmount();
    await until(() => rpc.state === 'closed');

    kept.mount(element());
    track(() => kept.unmount());
    const first = await until(() => widget.value.rpc);
    state.isShown = false;
    await until(() => first.state === 'closed');
    state.isShown = true;
    await until(() => widget.value?.rpc.state === 'open');
  });
});

describe('defineElement', () => {
  function listen(prefix, ...types) {
    const events = [];
    for (const type of types)
      listenTo(document, `${prefix}:${type}`, ({ target, detail }) => events.push({ target, ...detail }));
    return events;
  }

  it('takes attributes and options, before its definition too, and emits the events of a container', async () => {
    const { load, prefix, loads } = vendor(DECLARED);
    const events = listen(prefix, 'ready', 'booked');
    const tag = `${prefix}-booking`;
    const node = element('div', {
      innerHTML: `<${tag} id="a" party-size="2" data-theme="dark" compact>Loading</${tag}>`,
    }).firstChild;
    node.options = { user: { id: 1 } };
    for (let twice = 2; twice--;) defineElement(load, 'booking', tag);
    const { widget, target } = await until(() => events[0]);
    expect(await dataOf(widget)).to.eql({ theme: 'dark', partySize: 2, compact: true, user: { id: 1 } });
    await typeDraft(widget);
    node.removeAttribute('compact');
    node.options = { theme: 'light', user: { id: 1 } };
    await until(async () => (await dataOf(widget)).theme === 'light');
    await publish(widget, 'booked', 7);
    await until(() => !textOf(node));
    expect([await dataOf(widget), await draftOf(widget), loads]).to.eql([
      { theme: 'light', partySize: 2, user: { id: 1 } },
      'Draft',
      ['loaded'],
    ]);
    expect([target === node, events[1].data, node.innerHTML, getComputedStyle(node).display]).to.eql([
      true,
      7,
      'Loading',
      'block',
    ]);
    const parent = node.parentNode;
    node.remove();
    await until(() => widget.state === 'closed');
    parent.append(node);
    await until(() => events[2]?.widget);
  });

  it("leaves out the element's own attributes where no options are declared", async () => {
    const { load, prefix } = vendor();
    const events = listen(prefix, 'ready');
    defineElement(load, 'booking', `${prefix}-booking`);
    element('div', { innerHTML: `<${prefix}-booking class="a" style="color:red" aria-label="b" venue="c">` });
    expect(await dataOf((await until(() => events[0])).widget)).to.eql({ venue: 'c' });
  });

  it('emits one error for a bad attribute or a blocked script', async () => {
    captureConsole('error');
    for (const [src, words] of [
      [undefined, '"party-size" must be a number'],
      [`${GUEST}/missing.js`, 'Cannot load'],
    ]) {
      const { load, prefix } = vendor(DECLARED, src);
      const events = listen(prefix, 'error');
      defineElement(load, 'booking', `${prefix}-booking`);
      const parent = element('div', { innerHTML: `<${prefix}-booking party-size="two">Call us` });
      await until(() => events.length);
      expect([events.length, events[0].target === parent.firstChild, textOf(parent)]).to.eql([1, true, 'Call us']);
      expect(events[0].error.message).to.contain(words);
    }
  });
});

describe('createSessionComponent', () => {
  // Each gives a function that shows one session for each of its arguments.
  const FRAMEWORKS = {
    React(load) {
      const [Session, { render }] = [react.createSessionComponent(load), reactApp()];
      // A router does not render a hidden page again.
      const shown = [];
      function session({ isHidden, ...props }, key) {
        if (!isHidden) shown[key] = h(Session, props);
        return h(Activity, { key, mode: isHidden ? 'hidden' : 'visible' }, shown[key]);
      }
      return (...all) => render(all.filter(Boolean).map(session));
    },
    Vue(load) {
      const [Session, current] = [vue.createSessionComponent(load), Vue.shallowRef([])];
      const session = ({ isHidden, ...props }, key) =>
        Vue.h(Vue.KeepAlive, { key }, () => (isHidden ? null : Vue.h(Session, props)));
      const app = Vue.createApp(() => current.value.filter(Boolean).map(session));
      app.mount(element());
      track(() => app.unmount());
      return (...all) => ((current.value = all), Vue.nextTick());
    },
  };

  const ADA = { user: { id: 7, name: 'Ada' } };
  // The sessions before, those after, what the widget then has, and whether that was a reset.
  const CHANGES = {
    'another theme': [[{ ...ADA, theme: 'light' }], [{ ...ADA, theme: 'dark' }], { ...ADA, theme: 'dark' }],
    'a prop that goes': [[{ ...ADA, theme: 'light' }], [ADA], ADA],
    "another order of the user's keys": [
      [{ user: { a: 1, b: 2 } }],
      [{ user: { b: 2, a: 1 }, n: 1 }],
      { user: { a: 1, b: 2 }, n: 1 },
    ],
    'another name of the same id': [[ADA], [{ user: { id: '7', name: 'Lady' } }], { user: { id: '7', name: 'Lady' } }],
    'another theme while signed out': [
      [{ user: undefined, theme: 'a' }],
      [{ user: undefined, theme: 'b' }],
      { theme: 'b' },
    ],
    "the end of a page's own session": [[ADA, { ...ADA, theme: 'dark' }], [ADA], ADA],
    'being hidden': [[{ n: 1 }, ADA], [{ n: 2 }, { ...ADA, isHidden: true }], { ...ADA, n: 2 }],
    'another BigInt id': [[{ user: { id: 7n } }], [{ user: { id: 8n } }], { user: { id: 8n } }, true],
    'another user with no id': [[{ user: { mail: 'a' } }], [{ user: { mail: 'b' } }], { user: { mail: 'b' } }, true],
    'any change, with no user': [[{ account: 1 }], [{ account: 2 }], { account: 2 }, true],
    'a sign-out beside a hidden session': [
      [ADA, { ...ADA, order: 1 }],
      [{ user: null }, { ...ADA, order: 1, isHidden: true }],
      {},
      true,
    ],
  };

  for (const [framework, start] of Object.entries(FRAMEWORKS)) {
    it(`signs in, and out when the visitor changes or it is removed, in ${framework}`, async () => {
      const { load, prefix } = vendor();
      const show = start(load);
      const connections = [];
      listenTo(document, `${prefix}:ready`, ({ detail }) => connections.push(detail.widget));
      await show({ user: null });
      element('div').setAttribute(`data-${prefix}-widget`, 'booking');
      const first = await until(() => connections[0]);
      for (const token of ['old', 'new']) await show({ user: { id: 1 }, getToken: () => token });
      expect(await inGuest(first, async () => [window.host.data.user, await window.host.data.getToken()])).to.eql([
        { id: 1 },
        'new',
      ]);
      await show({ user: { id: 2 }, getToken() {} });
      expect([await dataOf(await until(() => connections[1])), first.state]).to.eql([{ user: { id: 2 } }, 'closed']);
      await show(null);
      expect(await dataOf(await until(() => connections[2]))).to.eql({});
    });

    for (const [name, [before, after, data, isReset = false]] of Object.entries(CHANGES)) {
      it(`${isReset ? 'drops' : 'keeps'} a draft after ${name}, in ${framework}`, async () => {
        const { load } = vendor();
        const [show, container] = [start(load), element()];
        const widget = () => load()('mount', 'booking', container);
        await show(...before);
        await typeDraft(await widget());
        await show(...after);
        await frames(2);
        const rpc = await widget();
        expect([await inGuest(rpc, () => window.host.data), await draftOf(rpc)]).to.eql([data, isReset ? '' : 'Draft']);
      });
    }
  }
});
