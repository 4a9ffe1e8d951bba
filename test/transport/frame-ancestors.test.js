import { expect } from 'chai';
import { frameAncestors } from 'xdm-sdk/loader';
import { expectFailure } from '../support/common.js';

describe('frameAncestors', () => {
  it('gives the sources that admit what the list does', () => {
    const cases = [
      [undefined, "'self'"],
      [[], "'none'"],
      ['*', '*'],
      [[' HTTPS://Shop.Example/ ', '*.shop.example', 'shop.example'], 'https://shop.example https://*.shop.example'],
      ['localhost:*', 'https://localhost:* http://localhost:*'],
      ['http://bücher.example:8080', 'http://xn--bcher-kva.example:8080'],
    ];
    for (const [acl, value] of cases) expect(frameAncestors(acl)).to.equal(value);
  });

  it('refuses by name what a header cannot hold', async () => {
    const entries = [
      /shop/,
      '^https://a$',
      'shop-*.example',
      'sho?.example',
      'null',
      'https://[::1]',
      'a.example; script-src *',
      "a.example'",
      'a.example/path',
      'file://',
    ];
    for (const entry of entries)
      await expectFailure(() => frameAncestors(['shop.example', entry]), 'INVALID_CONFIG', `${entry}`);
    await expectFailure(() => frameAncestors(() => true), 'INVALID_CONFIG', 'header');
  });
});
