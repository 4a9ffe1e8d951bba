import { expect } from 'chai';
import { expectFailure, track, until } from '../support/common.js';
import { connected, element, frames, inGuest } from '../support/karma.js';

describe("the host's scrolling and viewport", () => {
  it('are off until allowed', async () => {
    const rpc = await connected();
    await expectFailure(
      inGuest(rpc, () => window.host.remote.scrollHost({ top: 0 })),
      -32601,
      'allowScroll',
    );
    await expectFailure(
      inGuest(rpc, () => window.host.remote.watchViewport(() => {})),
      -32601,
      'allowViewport',
    );
  });

  for (const scaling of ['scale: 0.5; transform-origin: 0 0', 'zoom: 0.5']) {
    it(`are in the guest's pixels under ${scaling}`, async () => {
      const scroller = element('div', { style: 'height: 200px; width: 300px; overflow: hidden' });
      const container = element('div', { style: `width: 400px; ${scaling}` }, scroller);
      const rpc = await connected({ container, props: { height: 2000 }, allowScroll: true, allowViewport: true });
      track(() => scrollTo(0, 0));
      await inGuest(rpc, () => window.host.remote.watchViewport((viewport) => void (window.visible = viewport)));
      await inGuest(rpc, () => window.host.remote.scrollHost({ top: 700 }));
      expect(scroller.scrollTop).to.equal(350);
      const visible = () => inGuest(rpc, () => JSON.stringify(window.visible));
      await until(async () => (await visible()) === '{"top":700,"left":0,"width":400,"height":400}', visible);
    });
  }

  it('scrolls to a point, and follows the visible part, through a nested scroller', async () => {
    const scroller = element('div', { style: 'height: 200px; width: 300px; overflow: hidden' });
    const rpc = await connected({
      container: scroller,
      props: { style: { height: 2000, marginTop: 50 } },
      allowScroll: true,
      allowViewport: true,
    });
    track(() => scrollTo(0, 0));
    const viewportIs = (expected) =>
      until(async () => JSON.stringify(await inGuest(rpc, () => window.visible)) === JSON.stringify(expected));
    const stop = await inGuest(rpc, () =>
      window.host.remote.watchViewport((viewport) => void (window.visible = viewport)),
    );
    await viewportIs({ top: 0, left: 0, width: 300, height: 150 });
    await inGuest(rpc, () => window.host.remote.scrollHost({ top: 700 }));
    expect(scroller.scrollTop).to.equal(750);
    await viewportIs({ top: 700, left: 0, width: 300, height: 200 });

    await stop();
    scroller.scrollTop = 0;
    await frames(4);
    expect(await inGuest(rpc, () => window.visible.top)).to.equal(700);
    await expectFailure(
      inGuest(rpc, () => window.host.remote.scrollHost()),
      -32602,
      '"top"',
    );
    await expectFailure(
      inGuest(rpc, () => window.host.remote.watchViewport()),
      -32602,
    );
  });
});
