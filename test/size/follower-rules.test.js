import { expect } from 'chai';
import { classify } from '../../src/features/size/content/follower-rules.ts';

const FIRST_LOOK = { length: 150, change: NaN, viewport: 150, growth: 0 };
const GROWN = { length: 340, change: 250, viewport: 400, growth: 250, before: 'independent', seenResized: true };
const PROBED = { ...GROWN, length: 89, change: -1, viewport: 149, growth: -1, isBound: true };

const CASES = {
  'a root that fills the viewport at first sight': ['follows', { ...FIRST_LOOK, isRoot: true }],
  'another box that does': ['may follow', FIRST_LOOK],
  'a max-height that holds content back': ['may follow', { ...FIRST_LOOK, length: 90, clipsContent: true }],
  'a box of another height': ['independent', { ...FIRST_LOOK, length: 90 }],
  'a height that grew with the viewport alone': ['follows', { ...GROWN, onlyViewportChanged: true }],
  'the same while the content changed': ['independent', GROWN],
  'a height that grew by another amount': ['independent', { ...GROWN, change: 200, onlyViewportChanged: true }],
  'a bound that did': ['follows', { ...GROWN, change: 200, onlyViewportChanged: true, isBound: true }],
  'a possible follower that answers the probe while the content changed': [
    'follows',
    { ...PROBED, before: 'may follow' },
  ],
  'a possible follower that does not answer': ['independent', { ...PROBED, before: 'may follow', change: 0 }],
  'a follower at rest': ['follows', { ...GROWN, before: 'follows', growth: 0, change: 0 }],
  'a follower that changed by itself': ['independent', { ...GROWN, before: 'follows', growth: 0 }],
};

describe('whether a length follows the viewport', () => {
  for (const [name, [classification, sample]] of Object.entries(CASES))
    it(`${name}: ${classification}`, () => expect(classify(sample)).to.equal(classification));
});
