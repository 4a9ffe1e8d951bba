import { expect } from 'chai';
import * as guestEntry from 'xdm-sdk/guest';
import * as hostEntry from 'xdm-sdk/host';
import { expectFailure, track, until } from '../support/common.js';
import { element, guestPage, host, inGuest, told } from '../support/karma.js';

const library = '<script src="/dist/xdm.guest.min.js"></script>';

describe('the role entries', () => {
  it('connect, call both ways and resize', async () => {
    const remote = guestPage({ autoResize: true }, { library, body: '<div style="height:300px"></div>' });
    const rpc = track(new hostEntry.Rpc({ remote, container: element() }, { methods: { who: () => 'host' } }));
    expect(await inGuest(rpc, () => window.host.remote.who())).to.equal('host');
    await until(() => rpc.iframe.offsetHeight === 316);
  });

  it('name the entry that has what they leave out', async () => {
    const remote = guestPage();
    const cases = [
      [hostEntry, 'remote', '"xdm-sdk/guest"', { autoResize: true }],
      [hostEntry, 'legacy', '"xdm-sdk"', { remote, legacy: true }],
      [hostEntry, 'popup', '"xdm-sdk"', { popup: null, origins: '*' }],
      [hostEntry, 'local', '"xdm-sdk"', { remote }, { local: {} }],
      [hostEntry, 'handle', '"xdm-sdk"', { remote }, { handle() {} }],
      [guestEntry, 'remote', '"xdm-sdk/host"', { remote }],
      [guestEntry, 'html', '"xdm-sdk/host"', { html: '' }],
      [guestEntry, 'remote', '"xdm-sdk"', {}, { remote: { add: {} } }],
    ];
    for (const [{ Rpc }, option, entry, config, api] of cases)
      await expectFailure(() => new Rpc(config, api), 'INVALID_CONFIG', `"${option}"`, entry);
    await track(new hostEntry.Rpc({ remote, legacy: false })).ready;
  });

  it('tell a guest that its host speaks the old wire', async () => {
    const news = told();
    host({ remote: guestPage({}, { library }), legacy: true, onError() {} });
    expect((await news.next()).join()).to.match(/INVALID_CONFIG.*"xdm-sdk"/);
  });
});
