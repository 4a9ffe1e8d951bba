import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { reflect } from 'xdm-sdk/reflect';
import { expectFailure } from '../support/common.js';
import { pair } from '../support/peers.js';

function reflected(options) {
  const [client, server] = pair();
  return [reflect(client), reflect(server, options)];
}

describe('reflect', () => {
  it('does nothing that the running side has not turned on', async () => {
    const [client] = pair({ fallback: () => 'caught' });
    const asker = reflect(client, { evaluate: true, objects: { a: {} } });
    await expectFailure(
      asker.evaluate(() => 1),
      -32601,
    );
    await expectFailure(asker.get('a'), -32601);
    await expectFailure(
      reflected({ objects: {} })[0].evaluate(() => 1),
      -32601,
    );
  });

  it('reads data of the listed objects, and nothing beyond', async () => {
    const [asker, owner] = reflected({
      objects: { state: { items: [{ 'a.b': 1 }], save() {} }, url: new URL('https://a.example/x') },
    });
    expect(await asker.get('state.items.length')).to.equal(1);
    expect(await asker.get(['state', 'items', 0, 'a.b'])).to.equal(1);
    expect(await asker.get('url.pathname')).to.equal('/x');
    for (const path of ['state.constructor', 'state.__proto__', 'state.save.name', 'state.no.such'])
      expect(await asker.get(path)).to.equal(undefined);
    await expectFailure(asker.get('state.save'), -32602, 'not plain data');
    await expectFailure(asker.get('constructor'), -32602, 'No object');
    owner.close();
    await expectFailure(asker.get('url.pathname'), -32601);
  });

  it('reads no field that toJSON leaves out', async () => {
    const [asker] = reflected({ objects: { state: { user: { token: 'secret', toJSON: () => ({ name: 'Ada' }) } } } });
    expect([await asker.get('state'), await asker.get('state.user.token')]).to.eql([
      { user: { name: 'Ada' } },
      undefined,
    ]);
  });

  it('runs functions, methods and source text', async () => {
    const [asker] = reflected({ evaluate: true });
    const { triple } = {
      triple(n) {
        return n * 3;
      },
    };
    expect(
      await asker.evaluate(
        async (a, b) => a + (await b()),
        1,
        () => 2,
      ),
    ).to.equal(3);
    expect(await asker.evaluate(triple, 2)).to.equal(6);
    expect(await asker.evaluate('(n) => n // comment', 4)).to.equal(4);
    await expectFailure(asker.evaluate('5'), -32602);
    await expectFailure(
      asker.evaluate(() => triple(1)),
      -32099,
      'triple is not defined',
    );
  });

  it('names a bad option', async () => {
    await expectFailure(() => reflected({ evaluate: 'false' }), 'INVALID_CONFIG', '"evaluate"');
    await expectFailure(() => reflected({ objects: 'state' }), 'INVALID_CONFIG', '"objects"');
  });

  it('is absent from the script build', () => {
    expect(readFileSync('dist/xdm.js', 'utf8')).not.to.match(/rpc\.reflect|new Function|\beval\(/);
  });
});
