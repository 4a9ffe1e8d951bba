// Window messages from the right frame, with the wrong things in them.
import { expect } from 'chai';
import fc from 'fast-check';
import { captureConsole, recordEvents } from '../support/common.js';
import { textOf } from '../support/properties.js';
import { connected, guestPage, inGuest, listenTo } from '../support/karma.js';

const sample = (arbitrary) => fc.sample(arbitrary, { seed: 20261220, numRuns: 500 });
const junk = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constant({ toString: 1, valueOf: 1 }));

/** Posts `texts` each way. Gives what either side threw or logged. */
async function bombard(rpc, texts) {
  const noise = captureConsole('error');
  listenTo(window, 'error', ({ message }) => noise.push(message));
  for (const text of texts) rpc.iframe.contentWindow.postMessage(text, '*');
  const fence = new Promise((resolve) => listenTo(window, 'message', ({ data }) => data === 'fence' && resolve()));
  await inGuest(rpc, (texts) => void [...texts, 'fence'].forEach((text) => parent.postMessage(text, '*')), texts);
  await fence;
  return [...noise, ...(await inGuest(rpc, () => window.noise))];
}

describe('fuzzing', () => {
  it('no signal that is not addressed to a side disturbs its link', async () => {
    const rpc = await connected({ channel: 'ours', remote: guestPage({ channel: 'ours' }) });
    const events = recordEvents(rpc);
    const type = fc.oneof(
      fc.constantFrom('probe', 'hello', 'invite', 'accept', 'deny', 'reject', 'welcome', 'bye'),
      junk,
    );
    const signal = fc.record(
      { xdm: fc.oneof(fc.nat(2), junk), type, host: junk, channel: junk, pass: junk, can: junk },
      { requiredKeys: ['xdm', 'type'] },
    );
    const texts = sample(fc.oneof(signal.map(JSON.stringify), textOf('"xdm"', ':1', '{', '}', ',"type":', '"accept"')));
    expect([await bombard(rpc, texts), events]).to.eql([[], []]);
  });

  it('nothing on the old wire throws, or ends the link', async () => {
    const rpc = await connected({ legacy: true, channel: 'old' });
    const events = recordEvents(rpc);
    // Ids of their own, so that none answers a real call.
    const id = fc.oneof(fc.constantFrom(0, null, -1, 'x'), fc.array(junk));
    const message = fc.record(
      { id, method: fc.oneof(fc.constant('echo'), junk), params: junk, result: junk, error: junk },
      { requiredKeys: [] },
    );
    const payload = fc.oneof(
      message.map(JSON.stringify),
      junk.map(JSON.stringify),
      textOf('{', '}', '"method"', ':', '[', ' '),
    );
    expect([
      await bombard(
        rpc,
        sample(payload).map((text) => `old ${text}`),
      ),
      events,
    ]).to.eql([[], []]);
  });
});
