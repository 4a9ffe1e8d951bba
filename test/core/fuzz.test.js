// What we parse ourselves. test/transport/fuzz.karma.js has the window messages.
import { expect } from 'chai';
import fc from 'fast-check';
import { checkAcl, Peer, portTransport } from 'xdm-sdk';
import { captureConsole, track } from '../support/common.js';
import { check, textOf } from '../support/properties.js';
import { channel, rawPeer } from '../support/peers.js';

const echo = (value) => value;
const request = (id, value = id) => JSON.stringify({ jsonrpc: '2.0', id, method: 'echo', params: [value] });

/** A peer whose other end is spoken by hand. `exchange` gives the responses to what it posts. */
function handSpoken() {
  const [port, far] = channel();
  track(new Peer(portTransport(far), { methods: { echo } }).on('error', () => {}));
  const received = [];
  let onFence;
  port.on('message', (data) => {
    for (const message of typeof data === 'string' ? data.split('\x1e').map((text) => JSON.parse(text)) : [])
      if (message.id === 'fence') onFence();
      else received.push(message);
  });
  return async function exchange(...messages) {
    for (const message of [{ xdm: 1, type: 'hello' }, ...messages, { xdm: 1, type: 'welcome' }, request('fence')])
      port.postMessage(message);
    await new Promise((resolve) => (onFence = resolve));
    return received.splice(0);
  };
}

describe('fuzzing', () => {
  it('each whole request in a bundle is answered once, whatever stands beside it', async () => {
    const exchange = handSpoken();
    const junk = textOf('[', ']', '{', '}', ',', '"', '\\', '1', 'null', '"id":', '{"a":', request('stray')).filter(
      (text) => !text.includes('\x1e'),
    );
    await check(
      fc.asyncProperty(fc.array(fc.option(junk, { freq: 2 }), { minLength: 2, maxLength: 6 }), async (parts) => {
        const texts = parts.map((part, index) => part ?? request(index + 1));
        const answers = (await exchange(texts.join('\x1e'))).filter(({ id }) => typeof id === 'number');
        expect(answers.map(({ result }) => result)).to.eql(
          parts.flatMap((part, index) => (part === null ? index + 1 : [])),
        );
      }),
      1000,
    );
    // Halves that make a whole if they are read together.
    for (const [open, close] of [
      ['[', ']'],
      ['[1', '2]'],
      ['{"a":[1', '2]}'],
      ['[1', '2],3,4'],
    ]) {
      const answers = await exchange([open, request(1), close].join('\x1e'));
      expect(answers.map(({ id }) => id)).to.eql([null, 1, null]);
    }
  });

  it('no signal on a port throws, or keeps the peer from serving', async () => {
    const exchange = handSpoken();
    const junk = fc.oneof(fc.anything({ maxDepth: 2, withBigInt: true }), fc.constant({ toString: 0, valueOf: 0 }));
    const type = fc.constantFrom(
      'hello',
      'welcome',
      'bye',
      'leaving',
      'replaced',
      'label',
      'unreadable',
      'channel',
      '__proto__',
    );
    const signal = fc.record(
      { xdm: fc.integer(), type, data: junk, label: junk, channel: junk },
      { requiredKeys: ['xdm', 'type'] },
    );
    await check(
      fc.asyncProperty(fc.array(signal, { maxLength: 4 }), async (signals) => {
        expect(await exchange(...signals, { xdm: 1, type: 'hello' }, request(1))).to.eql([
          { jsonrpc: '2.0', id: 1, result: 1 },
        ]);
      }),
      1000,
    );
  });

  it('an oversized request is refused under its own id, whatever its params say and however it is laid out', async () => {
    captureConsole('error');
    const { exchange } = rawPeer({ methods: { echo }, limits: { messageSize: 500 } });
    const decoy = textOf('"id":7', '"result":', '"method":', '"rpc.refs":[["a","function",1]]}', '}', ']', '\\', '"');
    const payload = fc.oneof(
      decoy,
      fc.dictionary(
        fc.constantFrom('id', 'result', 'method', 'rpc.refs'),
        fc.oneof(decoy, fc.jsonValue({ maxDepth: 1 })),
      ),
    );
    const id = fc.option(fc.oneof(fc.integer(), decoy), { nil: undefined });
    const order = fc.shuffledSubarray(['jsonrpc', 'id', 'method', 'params'], { minLength: 4 });
    const method = fc.constantFrom('echo', 'items[0]', '{"id":5}');
    await check(
      fc.asyncProperty(id, method, payload, order, fc.nat(2), async (id, method, value, keys, indent) => {
        const members = { jsonrpc: '2.0', id, method, params: [value, 'x'.repeat(600), value] };
        const text = JSON.stringify(Object.fromEntries(keys.map((key) => [key, members[key]])), null, indent);
        const answers = (await exchange(text)).map((answer) =>
          typeof answer === 'string' ? JSON.parse(answer) : answer,
        );
        expect(answers.map((answer) => [answer.id, answer.error?.data])).to.eql(
          id === undefined ? [] : [[id, { 'rpc.code': 'LIMIT_EXCEEDED' }]],
        );
      }),
      1000,
    );
  });

  it('an ACL entry is refused by name, or admits no stranger unless it is a pattern', () => {
    captureConsole('warn');
    const entry = textOf(
      'https://',
      'http:',
      '//',
      'shop',
      '.example',
      '.',
      '*',
      '?',
      ':',
      '443',
      '/',
      '[',
      ']',
      '::1',
      '^',
      '$',
      '(',
      '|',
      '\\',
      ' ',
      'é',
      '@',
    );
    check(
      fc.property(entry, (text) => {
        try {
          if (checkAcl(text, 'https://stranger.test')) expect(text).to.match(/[*?^]/);
        } catch (error) {
          expect([error.code, error.message.includes(text.trim())], error.message).to.eql(['INVALID_CONFIG', true]);
        }
      }),
      5000,
    );
  });
});
