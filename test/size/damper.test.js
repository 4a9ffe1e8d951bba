import { expect } from 'chai';
import fc from 'fast-check';
import { createDamper } from '../../src/features/size/damper.ts';

const TICK = 20;

/** Runs content for `duration` ms. `answer` gives its height `delay` ms after each resize, and `change` at any tick. */
function simulate({ answer, delay = 0, change, duration = 120_000 }) {
  const damper = createDamper();
  const [resizes, due] = [[], []];
  let wanted = 200;
  let height;
  for (let now = 0; now < duration; now += TICK) {
    while (due[0]?.at <= now) wanted = Math.max(0, answer(due.shift().height, resizes.length));
    wanted = change?.(now) ?? wanted;
    const next = damper.limit(wanted, now);
    if (next === height) continue;
    resizes.push({ now, height: (height = next) });
    if (answer) due.push({ at: now + delay, height });
  }
  return { resizes, height, wanted };
}

describe('the damper', () => {
  it('brings the frame to rest under any content that answers each resize', () => {
    const reaction = fc.record({
      steps: fc.array(fc.integer({ min: -300, max: 300 }), { minLength: 1, maxLength: 12 }),
      share: fc.constantFrom(0, 0.5, 1),
      delay: fc.integer({ min: 0, max: 950 }),
    });
    const property = fc.property(reaction, ({ steps, share, delay }) => {
      const answer = (height, count) => Math.round(height * share + 400 * (1 - share)) + steps[count % steps.length];
      const { resizes } = simulate({ answer, delay });
      expect(resizes.length).to.be.at.most(35);
    });
    fc.assert(property, { seed: 24, numRuns: 300 });
  });

  it('follows streamed text to its end, and is never far behind', () => {
    const { resizes, height } = simulate({ change: (now) => 200 + 20 * Math.floor(Math.min(now, 10_000) / 100) });
    const longestWait = Math.max(...resizes.slice(1).map(({ now }, index) => now - resizes[index].now));
    expect([height, longestWait <= 500]).to.eql([2200, true]);
  });

  it('holds content that pulses by itself at its tallest, and follows it once it stops', () => {
    const { resizes, height } = simulate({
      change: (now) => (now > 20_000 ? 150 : 200 + (Math.floor(now / 200) % 2) * 30),
    });
    expect([resizes.at(-2).height, height, resizes.length < 12]).to.eql([230, 150, true]);
  });

  it('follows a slow carousel for good', () => {
    const { resizes } = simulate({ change: (now) => 200 + (Math.floor(now / 3000) % 2) * 100 });
    expect(resizes).to.have.length(40);
  });
});
