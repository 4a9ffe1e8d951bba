import { expect } from 'chai';
import * as v from 'valibot';
import { currentCall } from 'xdm-sdk';
import { guard } from 'xdm-sdk/guard';
import { z } from 'zod';
import { expectFailure } from '../support/common.js';
import { pair } from '../support/peers.js';

const SCHEMAS = {
  zod: [z.string().trim(), z.object({ stars: z.array(z.number().max(5)) })],
  valibot: [v.pipe(v.string(), v.trim()), v.object({ stars: v.array(v.pipe(v.number(), v.maxValue(5))) })],
};

describe('guard', () => {
  for (const [name, schemas] of Object.entries(SCHEMAS)) {
    it(`passes on the output of ${name} alone, and answers -32602 with its issues`, async () => {
      const runs = [];
      const [client] = pair({ methods: { rate: guard(schemas, (...args) => runs.push(args)) } });
      await client.remote.rate(' a ', { stars: [5], admin: true }, 'surplus');
      const error = await expectFailure(client.remote.rate(1, { stars: [6] }), -32602, '"rate"', 'params.1.stars.0');
      expect(error.data.issues.map(({ path }) => path)).to.eql([[0], [1, 'stars', 0]]);
      expect(runs).to.eql([['a', { stars: [5] }]]);
    });
  }

  it('keeps this and the current call past an async validator', async () => {
    const methods = {
      prefix: '>',
      who: guard([z.string().refine(async (text) => text === 'ok')], function () {
        return this.prefix + currentCall().method;
      }),
    };
    const [client] = pair({ methods });
    expect(await client.remote.who('ok')).to.equal('>who');
    await expectFailure(client.remote.who('no'), -32602);
  });

  it('names a bad argument', async () => {
    await expectFailure(() => guard(z.string(), () => {}), 'INVALID_CONFIG', '"schemas"');
    await expectFailure(() => guard([z.string()]), 'INVALID_CONFIG', '"method"');
  });
});
