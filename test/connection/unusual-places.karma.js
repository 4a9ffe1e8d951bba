import { expect } from 'chai';
import { Rpc } from 'xdm-sdk';
import { expectFailure, track } from '../support/common.js';
import { connected, element, frames, guestPage, host, inGuest, loaded, OTHER, page, told } from '../support/karma.js';

describe('a frame in an unusual place', () => {
  async function containerInFrame() {
    const canvas = element('iframe', { srcdoc: '<div></div>' });
    await loaded(canvas);
    return canvas.contentDocument.querySelector('div');
  }

  it('connects from a frame of the same origin, after a reload too', async () => {
    const rpc = await connected({ container: await containerInFrame(), remote: guestPage({ acl: location.origin }) });
    expect(await inGuest(rpc, () => [window.host.origin, parent === top])).to.eql([location.origin, false]);
    element().append(rpc.iframe);
    expect(await inGuest(rpc, () => parent === top)).to.equal(true);
    (await containerInFrame()).append(rpc.iframe);
    expect(await inGuest(rpc, () => parent === top)).to.equal(false);
  });

  it('still checks the ACL there', async () => {
    const config = { container: await containerInFrame(), remote: guestPage({ acl: OTHER }), onError() {} };
    await expectFailure(host(config).ready, 'ACCESS_DENIED', location.origin);
  });

  it('takes no made-up pass from another window', async () => {
    const rpc = await connected({ remote: guestPage({ acl: location.origin }) });
    const news = told();
    const pretend = () => {
      addEventListener('message', ({ data }) => window.tell(data));
      for (const pass of [undefined, '', null, '0,0,0,0'])
        for (let index = 0; index < parent.length; index++)
          if (parent[index] !== window)
            parent[index].postMessage(JSON.stringify({ xdm: 1, type: 'invite', host: 'h', pass }), '*');
      window.tell('done');
    };
    element('iframe', { src: page(pretend, { site: OTHER }) });
    await news.next();
    expect([await inGuest(rpc, () => window.host.state), [...news]]).to.eql(['open', []]);
  });

  it('connects under a host that is sandboxed', async () => {
    const news = told();
    const main = (remote) =>
      new xdm.Rpc({ remote }).remote.run('() => origin').then(window.tell, (error) => window.tell(error.code));
    element('iframe', { sandbox: 'allow-scripts', src: page(main, { site: OTHER, args: [guestPage()] }) });
    expect(await news.next()).to.equal('null');
  });

  it('loads ahead inside a scroller', async () => {
    const scroller = element('div', { style: 'height:100px;overflow:auto' });
    const [near, far] = [300, 3000].map((top) => {
      const container = scroller.appendChild(
        Object.assign(document.createElement('div'), { style: `margin-top:${top}px;height:1px` }),
      );
      return host({ container, lazy: 'visible' });
    });
    await near.ready;
    expect(far.iframe).to.equal(null);
  });

  it('times out when it is lazy, adopted and loaded, and has no guest', async () => {
    for (const sandbox of [{}, { sandbox: 'allow-scripts' }]) {
      const iframe = element('iframe', { ...sandbox, loading: 'lazy', src: page(null) });
      await loaded(iframe);
      await expectFailure(track(new Rpc({ iframe, connectTimeout: 1 })).ready, 'CONNECT_TIMEOUT');
    }
  });

  it('stays out of a page whose script took it and nothing else', async () => {
    const rpc = await connected({ container: undefined });
    rpc.iframe.remove();
    await frames(2);
    expect(rpc.iframe.isConnected).to.equal(false);
  });
});
