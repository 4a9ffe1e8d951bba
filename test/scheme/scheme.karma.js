import { expect } from 'chai';
import { until } from '../support/common.js';
import { connected, element, guestPage } from '../support/karma.js';

describe("the frame's colour scheme", () => {
  const head = '<meta name="color-scheme" content="light dark">';
  const inDarkBox = (config) => connected({ container: element('div', { style: 'color-scheme:dark' }), ...config });

  it("is the site's for a guest that has a dark one, unless the vendor chose", async () => {
    const [light, chosen, both] = await Promise.all([
      inDarkBox(),
      inDarkBox({ remote: guestPage({}, { head }), props: { style: { colorScheme: 'light' } } }),
      inDarkBox({ remote: guestPage({}, { head }) }),
    ]);
    await until(() => getComputedStyle(both.iframe).colorScheme === 'dark');
    for (const rpc of [light, chosen]) {
      await rpc.remote.echo();
      expect(getComputedStyle(rpc.iframe).colorScheme).to.equal('light');
    }
  });
});
