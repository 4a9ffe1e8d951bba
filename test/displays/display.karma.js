import { expect } from 'chai';
import * as displays from 'xdm-sdk/display';
import { defineSdk } from 'xdm-sdk/host';
import { expectFailure, track, until } from '../support/common.js';
import { BOX } from '../support/sized.js';
import { element, guestPage, inGuest } from '../support/karma.js';

describe('overlays', () => {
  for (const mode of ['modal', 'drawer', 'launcher']) {
    it(`a ${mode} opens with its guest, and closes by each side`, async () => {
      const remote = guestPage({ autoResize: true }, { body: BOX });
      const sdk = defineSdk({ namespace: `${mode}Sdk`, widgets: { it: { remote, display: displays[mode]() } } });
      const trigger = element('button');
      trigger.setAttribute(`data-${mode}sdk-open`, 'it');
      trigger.click();
      const host = document.querySelector(`[data-${mode}sdk-overlay]`);
      track(() => host.remove());
      const part = (name) => host.shadowRoot.querySelector(`[part=${name}]`);
      const isLocked = () => getComputedStyle(document.documentElement).overflowY === 'hidden';
      const isOnTop = (rpc) => {
        const { x, y } = rpc.iframe.getBoundingClientRect();
        return host.shadowRoot.elementFromPoint(x + 30, y + 30) === rpc.iframe;
      };
      expect([part('dialog').open, isLocked()]).to.eql([true, mode !== 'launcher']);

      const closers = [
        () => part('close').click(),
        (rpc) => inGuest(rpc, () => window.host.remote.closeWidget()),
        (rpc) =>
          inGuest(rpc, () =>
            document.body.dispatchEvent(new KeyboardEvent('keydown', { key: 'Escape', bubbles: true })),
          ),
      ];
      for (const close of closers) {
        trigger.click();
        const rpc = await sdk('open', 'it');
        await until(() => isOnTop(rpc) && host.shadowRoot.activeElement === rpc.iframe);
        expect(rpc.iframe.offsetHeight).to.equal(mode === 'drawer' ? part('body').offsetHeight : 316);
        await close(rpc);
        await until(() => !part('dialog').open);
        expect([isLocked(), isOnTop(rpc), document.activeElement === trigger]).to.eql([false, false, true]);
      }
    });
  }

  it('name a bad option', async () => {
    const { modal, drawer, launcher } = displays;
    const cases = {
      modal: () => modal('wide'),
      'modal.widht': () => modal({ widht: 1 }),
      'drawer.height': () => drawer({ height: 1 }),
      'modal.width': () => modal({ width: '1px;color:red' }),
      'modal.height': () => modal({ height: -1 }),
      'modal.accent': () => modal({ accent: 'purpel' }),
      'launcher.icon': () => launcher({ icon: '<svg><path d="M0 0"/></svg>' }),
      'launcher.round': () => launcher({ round: 'yes' }),
      'launcher.closeOnBackdrop': () => launcher({ closeOnBackdrop: false }),
      'drawer.side': () => drawer({ side: 'right' }),
      'launcher.label': () => launcher({ label: ' ' }),
      'modal.topLayer': () => modal({ topLayer: 'no' }),
      'modal.labels.shut': () => modal({ labels: { shut: 'x' } }),
      'modal.labels.close': () => modal({ labels: { close: 1 } }),
      'widgets.a.preload': () =>
        defineSdk({
          namespace: 'Bad',
          widgets: { a: { remote: '/', display: modal({ width: '40 rem' }), preload: 'hover' } },
        }),
    };
    for (const [option, make] of Object.entries(cases)) await expectFailure(make, 'INVALID_CONFIG', `"${option}"`);
  });
});
