import { expect } from 'chai';
import { captureConsole } from '../support/common.js';
import { rawPeer } from '../support/peers.js';

const request = (method, params, id) => ({ jsonrpc: '2.0', method, params, id });
const result = (value, id) => ({ jsonrpc: '2.0', result: value, id });
const failure = (code, message, id = null) => ({ jsonrpc: '2.0', error: { code, message }, id });
const INVALID = failure(-32600, 'Invalid Request');
const UNPARSED = failure(-32700, 'Parse error');

const methods = {
  subtract: (a, b) => (typeof a === 'object' ? a.minuend - a.subtrahend : a - b),
  sum: async (...numbers) => numbers.reduce((a, b) => a + b),
  get_data: () => ['hello', 5],
  update() {},
  notify_hello() {},
  notify_sum() {},
  fail() {
    throw new Error('no');
  },
};

const SECTION_7 = [
  ['positional parameters', request('subtract', [42, 23], 1), result(19, 1)],
  ['positional parameters, reversed', request('subtract', [23, 42], 2), result(-19, 2)],
  ['named parameters', request('subtract', { subtrahend: 23, minuend: 42 }, 3), result(19, 3)],
  ['named parameters, reordered', request('subtract', { minuend: 42, subtrahend: 23 }, 4), result(19, 4)],
  ['a notification', request('update', [1, 2, 3, 4, 5])],
  ['a notification of no method', request('foobar')],
  ['a method that does not exist', request('foobar', undefined, '1'), failure(-32601, 'Method not found', '1')],
  ['invalid JSON', '{"jsonrpc": "2.0", "method": "foobar, "params": "bar", "baz]', UNPARSED],
  ['an invalid request object', request(1, 'bar'), INVALID],
  [
    'a batch of invalid JSON',
    '[{"jsonrpc": "2.0", "method": "sum", "params": [1,2,4], "id": "1"},{"jsonrpc": "2.0", "method"]',
    UNPARSED,
  ],
  ['an empty array', [], INVALID],
  ['an invalid batch of one', [1], [INVALID]],
  ['an invalid batch', [1, 2, 3], [INVALID, INVALID, INVALID]],
  [
    'a batch',
    [
      request('sum', [1, 2, 4], '1'),
      request('notify_hello', [7]),
      request('subtract', [42, 23], '2'),
      { foo: 'boo' },
      request('foo.get', { name: 'myself' }, '5'),
      request('get_data', undefined, '9'),
    ],
    [result(7, '1'), result(19, '2'), INVALID, failure(-32601, 'Method not found', '5'), result(['hello', 5], '9')],
  ],
  ['a batch of notifications', [request('notify_sum', [1, 2, 4]), request('notify_hello', [7])]],
];

const EDGES = [
  ['id 0', request('get_data', [], 0), result(['hello', 5], 0)],
  ['id null', request('get_data', [], null), result(['hello', 5], null)],
  ['an empty id', request('get_data', [], ''), result(['hello', 5], '')],
  ['no result', request('update', [], 1), result(null, 1)],
  ['an id that is an object', request('update', [], {}), INVALID],
  ['null params', request('update', null, 7), { ...INVALID, id: 7 }],
  ['another version', { ...request('update', [], 7), jsonrpc: '1.0' }, { ...INVALID, id: 7 }],
  ['a response nobody asked for', result(1, 99)],
  ['an error response with no id', INVALID],
];

describe('JSON-RPC 2.0', () => {
  for (const [title, cases] of [
    ['section 7', SECTION_7],
    ['edges', EDGES],
  ]) {
    for (const [name, message, expected] of cases) {
      for (const form of typeof message === 'string' ? ['text'] : ['text', 'objects']) {
        it(`${title}: ${name}, as ${form}`, async () => {
          const sent = form === 'text' && typeof message !== 'string' ? JSON.stringify(message) : message;
          const replies = await rawPeer({ methods }).exchange(sent);
          expect(replies.map((reply) => typeof reply)).to.eql(expected ? [form === 'text' ? 'string' : 'object'] : []);
          const answer = form === 'text' && expected ? JSON.parse(replies[0]) : replies[0];
          // The spec lets the responses of a batch come in any order.
          if (Array.isArray(expected)) expect(answer).to.have.deep.members(expected);
          else expect(answer).to.eql(expected);
        });
      }
    }
  }

  it('logs, and does not answer, a notification that fails', async () => {
    const logged = captureConsole('error');
    expect(await rawPeer({ methods }).exchange(request('fail'))).to.eql([]);
    expect(logged.map(([, error]) => error.message)).to.eql(['no']);
  });

  it('ignores a duplicate reply, and an id of another type', async () => {
    const { peer, exchange } = rawPeer();
    const call = peer.call('x');
    await exchange([result('wrong', '1'), result('first', 1), result('second', 1)]);
    expect(await call).to.equal('first');
  });

  it('answers an id that no number can hold with the same digits', async () => {
    const { exchange } = rawPeer({ methods: { get: () => ({ id: 1 }) } });
    const ask = (id, method = 'get') =>
      `{"params":{"id":9007199254740992},"jsonrpc":"2.0","method":"${method}","id": ${id}}`;
    const answer = (id) => `{"jsonrpc":"2.0","id":${id},"result":{"id":1}}`;
    const ids = ['9007199254740993', '9007199254740992', '-123456789012345678901234567890', '1e400', '0.5', '7'];
    for (const id of ids) expect(await exchange(ask(id))).to.eql([answer(id)]);
    expect(await exchange(`[${ids.map((id) => ask(id))}]`)).to.eql([`[${ids.map(answer)}]`]);
    expect((await exchange(ask(ids[0], 'missing')))[0]).to.contain(`"id":${ids[0]},"error"`);
  });
});
