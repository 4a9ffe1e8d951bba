import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';

const read = (name) => readFileSync(`dist/xdm.${name}.js`, 'utf8');

// A string that only the code of each feature holds.
const TRACES = {
  'the host role': 'Embedded widget',
  defineSdk: 'data-xdm-hidden',
  'the guest role': 'NO_HOST',
  'auto-size': 'loadingdone',
  popups: 'popup was blocked',
  'the classic style': 'A classic call',
  'the old wire': 'xdm_p',
};

describe('the script builds', () => {
  const featuresOf = (name) => Object.keys(TRACES).filter((feature) => read(name).includes(TRACES[feature]));

  it('hold their own features and no others', () => {
    expect(featuresOf('min')).to.eql(Object.keys(TRACES));
    expect(featuresOf('host.min')).to.eql(['the host role', 'defineSdk']);
    expect(featuresOf('guest.min')).to.eql(['the guest role', 'auto-size']);
  });

  it("leave easyXDM's habits to its stand-in, which has none of the rest", () => {
    const standIn = readFileSync('dist/easyXDM.min.js', 'utf8');
    expect([standIn, read('min')].map((code) => /requiresJSON|_provider/.test(code))).to.eql([true, false]);
    expect(Object.keys(TRACES).filter((feature) => standIn.includes(TRACES[feature]))).to.eql(['the old wire']);
  });

  it('leave overlays to their own, which needs a host before it', () => {
    for (const name of ['min', 'host.min']) {
      const page = {};
      expect(read(name)).not.to.match(/adoptedStyleSheets|count} unread|dialog::backdrop/);
      runInNewContext(read(name) + read('display.min'), page);
      expect(page.xdm.noConflict().modal().mode).to.equal('modal');
    }
    expect(() => runInNewContext(read('display.min'))).to.throw('after xdm.host.min.js');
  });

  it('leave the engine out of the lazy front', () => {
    expect(read('lazy.min')).not.to.match(/data-xdm-hidden|jsonrpc|count} unread/);
    expect(featuresOf('engine.min')).to.eql(['the host role', 'defineSdk']);
  });

  it('join with cat, and each gives the global back', () => {
    const page = { xdm: 'theirs', kept: [] };
    const joined = ['host.min', 'guest.min', 'min'].map((name) => `${read(name)}kept.push(xdm.noConflict())\n`);
    runInNewContext(joined.join(''), page);
    expect(Object.keys(page)).to.eql(['xdm', 'kept']);
    expect([page.xdm, ...page.kept.map((library) => 'defineSdk' in library)]).to.eql(['theirs', true, false, true]);
  });
});
