import { expect } from 'chai';
import { checkAcl } from 'xdm-sdk';
import { captureConsole, expectFailure } from '../support/common.js';

// The list, origins that it admits, and origins that it refuses.
const CASES = [
  [undefined, [], ['https://a.example', 'null', 'undefined']],
  ['*', ['https://a.example', 'null'], []],
  [[], [], ['https://a.example', 'null']],
  ['', [], ['https://a.example']],
  ['null', ['null'], ['http://null']],
  [
    'https://*.shop.example',
    ['https://a.shop.example', 'https://a.b.shop.example'],
    ['https://shop.example', 'https://a.shop.example:8443'],
  ],
  [
    '*.shop.example',
    ['https://a.shop.example'],
    ['http://a.shop.example', 'ftp://a.shop.example', 'https://ashop.example'],
  ],
  [['https://sho?.example:*', '[::1]:80', '*.shop.example.'], ['http://[::1]'], ['https://a.example']],
  ['https://shop?.example', ['https://shop1.example'], ['https://shop.example', 'https://shop12.example']],
  [
    '  HTTPS://Shop.Example:443/ ',
    ['https://shop.example', 'HTTPS://SHOP.example/'],
    ['http://shop.example', 'https://shop.example:4430'],
  ],
  ['//shop.example', ['https://shop.example'], ['http://shop.example']],
  ['http://shop.example:80', ['http://shop.example'], ['https://shop.example']],
  [
    '*:*',
    ['https://a.example', 'http://localhost:1', 'http://app.localhost', 'http://127.0.0.2:80', 'http://[::1]:8080'],
    ['http://a.example', 'http://localhost.a.example', 'http://127.0.0.1.a.example', 'http://10.0.0.1'],
  ],
  [
    /shop\.example/,
    ['https://shop.example', 'https://a.shop.example'],
    ['https://myshop.example', 'https://shop.example.evil.example', 'http://shop.example'],
  ],
  [/\.shop\.example$/, ['https://a.b.shop.example'], ['https://shop.example', 'http://a.shop.example']],
  [/^https?:\/\/shop\.example/, ['http://shop.example'], ['https://shop.example.evil.example']],
  ['localhost:3000', ['http://localhost:3000'], ['http://localhost', 'http://localhost:30000']],
  ['http://localhost:*', ['http://localhost', 'http://localhost:8080'], ['http://localhost.evil.example']],
  ['https://*.Bücher.example', ['https://a.xn--bcher-kva.example'], ['https://a.bucher.example']],
  ['http://[::1]:8080', ['http://[::1]:8080'], ['http://1:8080']],
  ['*://a+b.example', ['https://a+b.example'], ['https://aab.example']],
  ['chrome-extension://abcdef', ['chrome-extension://abcdef'], ['chrome-extension://abcdefg']],
  [
    '^https://a\\.example|https://b\\.example$',
    ['https://a.example', 'https://b.example'],
    ['https://a.example.evil.example'],
  ],
  [/^https:\/\/a\.example$/g, ['https://a.example', 'https://a.example'], ['https://b.example']],
  [
    ['a.example', (origin) => origin === 'https://b.example'],
    ['https://a.example', 'https://b.example'],
    ['https://c.example'],
  ],
];

describe('checkAcl', () => {
  for (const [acl, admitted, refused] of CASES) {
    it(`reads ${JSON.stringify(String(acl))}`, () => {
      expect([...admitted, ...refused].filter((origin) => checkAcl(acl, origin))).to.eql(admitted);
    });
  }

  it('refuses an entry that no origin could honour, by name', async () => {
    for (const entry of [
      'https://shop.example/cart',
      'https://shop.example/*',
      'a.example, b.example',
      'https://user@a.example',
      'https://',
      '^(a$',
      '^a)|(b$',
      'bü*.example',
      '“shop.example”',
      '.shop.example',
      'https://shop.example?ref=1',
      '*..shop.example',
      'shop.example:80800',
    ]) {
      await expectFailure(() => checkAcl(['*', entry], 'https://a.example'), 'INVALID_CONFIG', '"acl"', entry);
    }
    await expectFailure(() => checkAcl([5], 'https://a.example'), 'INVALID_CONFIG', '"acl"');
  });

  it('warns of a function that answers with a promise, and admits no one by it', () => {
    const logged = captureConsole('warn');
    expect(checkAcl([() => false, () => true], 'https://a.example')).to.equal(true);
    expect(logged).to.eql([]);
    expect(checkAcl([async () => true, () => Promise.resolve(true)], 'https://a.example')).to.equal(false);
    expect(logged).to.eql(Array(2).fill(['[xdm] A function in "acl" must return a boolean, not a promise.']));
  });
});
