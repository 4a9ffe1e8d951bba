import { expect } from 'chai';
import { isBelowViewport, needsProbe, roomFor } from '../../src/features/layers/room-rules.ts';

function measurement(top, bottom, more) {
  const now = { viewport: 200, top, bottom };
  return { now, first: now, overflows: [], margin: 20, screen: 700, ...more };
}
const overflowing = (hidden, slope) => measurement(50, 150, { overflows: [{ hidden, slope }] });

const ROOM = {
  'a layer that is whole': [0, measurement(50, 150)],
  'one that hangs out below': [420, measurement(100, 400)],
  'a centred one that is too tall': [440, measurement(-100, 300)],
  'one that flipped out of the top': [520, measurement(-150, 150)],
  'a list of a height of its own': [0, overflowing(900, 0)],
  'a list that has yet to be probed': [0, overflowing(900)],
  'a list bound by 100vh': [320, overflowing(100, 1)],
  'a list bound by 50vh': [420, overflowing(100, 0.5)],
  'a list longer than the screen': [750, overflowing(9000, 1)],
};

describe('the room of a layer', () => {
  for (const [name, [room, given]] of Object.entries(ROOM))
    it(`${name}: ${room}`, () => expect(roomFor(given)).to.equal(room));

  it('is probed only where that could gain some', () => {
    const tall = { ...overflowing(900), now: { viewport: 2000, top: 50, bottom: 150 } };
    expect([overflowing(900), overflowing(900, 0), tall].map(needsProbe)).to.eql([true, false, false]);
  });

  it('is none for a sheet that moves down with the viewport', () => {
    const first = { viewport: 200, top: 200, bottom: 300 };
    const parked = [320, 200].map((top) => isBelowViewport({ first, now: { viewport: 320, top, bottom: top + 100 } }));
    expect(parked).to.eql([true, false]);
  });
});
