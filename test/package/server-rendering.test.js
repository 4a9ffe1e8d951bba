import { expect } from 'chai';
import { createElement } from 'react';
import { renderToString as renderReact } from 'react-dom/server';
import { createSSRApp, h } from 'vue';
import { renderToString as renderVue } from 'vue/server-renderer';
import { Rpc } from 'xdm-sdk';
import { defineElement } from 'xdm-sdk/loader';
import * as react from 'xdm-sdk/react';
import * as vue from 'xdm-sdk/vue';
import { captureConsole, expectFailure } from '../support/common.js';

const remote = 'https://w.acme.example/reviews';

describe('on a server', () => {
  it('React renders the fallback of a host, and a guest', () => {
    const logged = captureConsole('error');
    expect(renderReact(createElement(react.Widget, { remote, className: 'a' }, 'Loading'))).to.equal(
      '<div class="a">Loading<div></div></div>',
    );
    expect(renderReact(createElement(() => react.useHost().state))).to.equal('connecting');
    expect(logged).to.eql([]);
  });

  it('Vue renders the fallback of a host, and a guest', async () => {
    const logged = captureConsole('warn');
    const guest = {
      setup() {
        const { state } = vue.useHost();
        return () => state.value;
      },
    };
    const html = await renderVue(createSSRApp(() => h(vue.Widget, { remote, class: 'a' }, () => 'Loading')));
    expect(html.replace(/<!--.*?-->/g, '')).to.equal('<div class="a">Loading<div></div></div>');
    expect(await renderVue(createSSRApp(guest))).to.equal('connecting');
    expect(logged).to.eql([]);
  });

  it("a vendor's components render their fallback, and load nothing", async () => {
    const load = () => expect.fail('It was loaded');
    const html = '<div class="a"><div>Loading</div></div>';
    const [InReact, InVue] = [react, vue].map(({ createComponent }) => createComponent(load, 'booking'));
    expect(renderReact(createElement(InReact, { className: 'a', theme: 'dark' }, 'Loading'))).to.equal(html);
    expect(await renderVue(createSSRApp(() => h(InVue, { class: 'a', theme: 'dark' }, () => 'Loading')))).to.equal(
      html,
    );
    defineElement(load, 'booking', 'acme-booking');
  });

  it('Rpc says that it needs a page', () => expectFailure(() => new Rpc({ remote }), 'INVALID_CONFIG', 'Peer'));
});
