import { expect } from 'chai';
import { expectFailure, until } from '../support/common.js';
import { addStyle, connected, inGuest } from '../support/karma.js';

const resize = (rpc, size) => inGuest(rpc, (size) => window.host.remote.resizeIframe(size), size);
const innerHeightIs = (rpc, height) => until(async () => (await inGuest(rpc, () => innerHeight)) === height);

describe('resizeIframe', () => {
  it('answers with the size applied, within the bounds', async () => {
    const rpc = await connected({ resize: { minHeight: 50, maxHeight: 500 } });
    const events = [];
    rpc.on('resize', (size) => events.push(size.height));
    for (const [asked, height] of [
      [{ height: 420.2, width: 10 }, 421],
      [{ height: '300px' }, 300],
      [1, 50],
      [{ height: 1e9 }, 500],
    ]) {
      expect(await resize(rpc, asked)).to.eql({ height });
      expect(rpc.iframe.offsetHeight).to.equal(height);
    }
    expect(events).to.eql([421, 300, 50, 500]);
    expect(await resize(await connected(), 1e9)).to.eql({ height: 50_000 });
  });

  it('sets the width only where allowed, and nothing where forbidden', async () => {
    const rpc = await connected({
      resize: { width: true },
      props: { style: 'box-sizing: border-box; border: 4px solid' },
    });
    expect(await resize(rpc, { width: 123 })).to.eql({ width: 123 });
    expect(rpc.iframe.clientWidth).to.equal(123);
    await expectFailure(resize(await connected({ resize: false }), 5), -32601, '"resize"');
  });

  it('refuses what is no size', async () => {
    const rpc = await connected();
    for (const size of [null, {}, -1, NaN, { height: '1px;color:red' }, { height: Infinity }])
      await expectFailure(resize(rpc, size), -32602, '"height"');
  });

  it("gives way to the user's own", async () => {
    expect(await resize(await connected({}, { methods: { resizeIframe: () => 'mine' } }), 5)).to.equal('mine');
    expect(await resize(await connected({}, { local: { resizeIframe: () => 'classic' } }), 5)).to.equal('classic');
  });

  it('gives the inner height asked for under theme CSS', async () => {
    addStyle(
      'iframe { height: auto !important; max-height: 90px !important; box-sizing: border-box; border: 5px solid !important; padding: 3px }',
    );
    const rpc = await connected();
    await resize(rpc, 420);
    await innerHeightIs(rpc, 420);
  });
});
