import { expect } from 'chai';
import { partOf } from '../pages/overlay-support.js';
import { codeOf, eventsOf, nextScan } from '../pages/support.js';
import { dataOf, guestAfter, useVisits } from '../pages/visit-support.js';
import { until } from '../support/common.js';

describe("a widget's options", () => {
  const sites = useVisits();
  const TYPES =
    'options: { partySize: Number, compact: Boolean, theme: String, user: Object, days: Array, onBooked: Function }';
  const box = (attributes = '') => `<div id="box" data-acme-widget="it" ${attributes}>Fallback</div>`;
  const trigger = (attributes = '', id = 'opens') =>
    `<button id="${id}" data-acme-open="it" ${attributes}>Open</button>`;

  async function expectOneLoad(page) {
    await nextScan(page);
    expect(await page.evaluate('[events, widget.state]')).to.eql([['ready'], 'open']);
  }

  it('outlive a click on a bare trigger', async () => {
    const page = await sites.openVisit(trigger());
    await page.evaluate(`Acme('preload', 'it', { user: { id: 1 }, getToken: () => 'token' })`);
    await page.click('#opens');
    const guest = await guestAfter(page, 1);
    expect(await guest.evaluate('Promise.all([host.data.user, host.data.getToken()])')).to.eql([{ id: 1 }, 'token']);
    await expectOneLoad(page);
  });

  it('are compared by value, as they were when given', async () => {
    const page = await sites.openVisit('');
    const make = (order) =>
      `({ user: { ${order} }, since: new Date(5), tags: new Set(['a']), bytes: new Uint8Array([1]), on() {} })`;
    await page.evaluate(`Acme('open', 'it', (given = ${make('id: 1, plan: [2]')})).then(() => {})`);
    await page.evaluate(`Acme('open', 'it', ${make('plan: [2], id: 1')}).then(() => {})`);
    await expectOneLoad(page);
    let count = 1;
    for (const change of [
      'given.user.plan[0] = 3',
      'given.since.setTime(6)',
      'given.bytes[0] = 2',
      'given.user.plan.push(undefined)',
    ]) {
      await page.evaluate(`${change}, Acme('open', 'it', given).then(() => {})`);
      await guestAfter(page, ++count);
    }
  });

  it('are captured for a lazy widget too', async () => {
    const page = await sites.openVisit('<div id="box"></div>', { extra: `lazy: 'visible'` });
    await page.evaluate(`given = { product: { id: 1 } }, Acme('mount', 'it', box, given), given.product.id = 2`);
    await guestAfter(page, 1);
    expect(await dataOf(page)).to.eql({ product: { id: 1 } });
  });

  it("cost no draft for a framework's marks, though a bare option of the site's arrives", async () => {
    const marks = [
      'data-v-1a2b',
      'data-v-ab12cd34',
      'data-astro-cid-j7pv25f6',
      'data-svelte-h="svelte-1x"',
      'data-rac data-hovered="true"',
      'data-testid="chat"',
    ];
    const page = await sites.openVisit(
      marks.map((mark, index) => trigger(mark, `t${index}`)).join('') + trigger('data-compact'),
    );
    await partOf(page, 'it', 'launcher').click();
    await guestAfter(page, 1);
    for (const index of marks.keys()) await page.click(`#t${index}`);
    await expectOneLoad(page);
    await page.click('#opens');
    await guestAfter(page, 2);
    expect(await dataOf(page)).to.eql({ compact: '' });
  });

  it('of a trigger that was only hovered do not stay', async () => {
    const page = await sites.openVisit(trigger('data-topic="returns"'), { extra: `preload: 'intent'` });
    await page.hover('#opens');
    await guestAfter(page, 1);
    expect(await page.evaluate(`Acme('open', 'it').then((widget) => widget.remote.data())`)).to.eql({});
  });

  for (const extra of ['', 'live: true']) {
    it(`keep an update when an attribute changes ${extra}`, async () => {
      const page = await sites.openVisit(box('data-theme="light" data-product="1"'), { extra });
      await guestAfter(page, 1);
      await page.evaluate(`widget.update({ theme: 'dark' }), box.dataset.product = 2`);
      await nextScan(page);
      await guestAfter(page, extra ? 1 : 2);
      expect(await dataOf(page)).to.eql({ theme: 'dark', product: '2' });
    });
  }

  it("add a command's callback to a container's attributes, and keep it when a theme rewrites the page", async () => {
    const page = await sites.openVisit(box('data-product-id="42"'), { extra: 'live: true' });
    await guestAfter(page, 1);
    await page.evaluate(`Acme('mount', 'it', box, { onBooked: () => 'booked' }).then(() => {})`);
    const read = 'widget.remote.data().then(async (data) => [data.productId, await data.onBooked()])';
    expect(await page.evaluate(read)).to.eql(['42', 'booked']);
    await expectOneLoad(page);
    await page.evaluate('void (document.body.innerHTML = document.body.innerHTML)');
    await guestAfter(page, 2);
    expect(await page.evaluate(read)).to.eql(['42', 'booked']);
  });

  it('take a new callback without a reload, in a widget that is not live', async () => {
    const page = await sites.openVisit(box('data-product-id="42"'));
    await guestAfter(page, 1);
    await page.evaluate(`Acme('mount', 'it', box, { onBooked: () => 'booked' }).then(() => {})`);
    await until(() => page.evaluate(`widget.state === 'open'`));
    expect(
      await page.evaluate('widget.remote.data().then(async (data) => [data.productId, await data.onBooked()])'),
    ).to.eql(['42', 'booked']);
  });

  it('from configure load nothing, and are refused whole if one cannot cross', async () => {
    const page = await sites.openVisit('');
    await page.evaluate(`Acme('configure', { user: 'Ada', theme: 'dark' }), Acme('configure', { theme: undefined })`);
    const refusal = await page.evaluate(
      `Acme('configure', { user: 'Bob', node: document.body }).catch((error) => error.message)`,
    );
    expect([refusal, await codeOf(page, `Acme('configure', 'it')`), page.frames().length]).to.satisfy(
      ([message, code, frames]) => message.includes('options.node') && code === 'INVALID_CONFIG' && frames === 1,
    );
    expect(await page.evaluate(`Acme('open', 'it').then((widget) => widget.remote.data())`)).to.eql({ user: 'Ada' });
  });

  describe('that are declared', () => {
    const TYPED = {
      [`data-party-size=" 2 " data-compact data-theme="007" data-user='{"id":1}' data-other="x"`]: {
        partySize: 2,
        compact: true,
        theme: '007',
        user: { id: 1 },
      },
      [`data-partySize=“-2.5” data-compact="False" data-user='{“id”:1}' data-days="[1]"`]: {
        partySize: -2.5,
        compact: false,
        user: { id: 1 },
        days: [1],
      },
      [`data-compact="compact"`]: { compact: true },
    };
    for (const [attributes, data] of Object.entries(TYPED)) {
      it(`are converted from ${attributes}`, async () => {
        const page = await sites.openVisit(
          `<script>Acme('configure', { secret: 1 })</script>${box(attributes)}${trigger(attributes)}`,
          { extra: TYPES },
        );
        await guestAfter(page, 1);
        expect(await dataOf(page)).to.eql(data);
        await page.click('#opens');
        await guestAfter(page, 2);
        expect(await dataOf(page)).to.eql(data);
      });
    }

    it('name an attribute that cannot be, and a widget that is there stays', async () => {
      const bad = [
        'data-party-size="two"',
        'data-party-size',
        'data-compact="maybe"',
        'data-user="7"',
        'data-on-booked="go()"',
      ];
      const page = await sites.openVisit(bad.map(box).join(''), { extra: TYPES });
      const events = await eventsOf(page, bad.length);
      expect(events.map((event) => /^INVALID_CONFIG: "(.*?)"/.exec(event)[1])).to.eql(
        bad.map((text) => text.split('=')[0]),
      );
      await page.evaluate('box[0].dataset.partySize = 2');
      await guestAfter(page, bad.length + 1);
      await page.evaluate(`box[0].dataset.partySize = 'x'`);
      await eventsOf(page, bad.length + 2);
      expect(await dataOf(page)).to.eql({ partySize: 2 });
    });

    it('are read from any container of the mount command, which others are not', async () => {
      const page = await sites.openVisit('<div id="box" data-party-size="2"></div>', { extra: TYPES });
      const mount = (name) => page.evaluate(`Acme('mount', '${name}', box).then((widget) => widget.remote.data())`);
      expect([await mount('other'), await mount('it')]).to.eql([{}, { partySize: 2 }]);
    });
  });

  describe('in the URL', () => {
    const remote = () => `live: true, remote: ({ id }) => '${sites.vendor}/widget?id=' + encodeURIComponent(id.trim())`;

    it('stay a value, and reload even a live widget', async () => {
      const page = await sites.openVisit(box('data-id="a&b=/../#c"'), { extra: remote() });
      const idIn = async (count) => new URL((await guestAfter(page, count)).url()).searchParams.get('id');
      expect(await idIn(1)).to.equal('a&b=/../#c');
      await page.evaluate(`box.dataset.theme = 'dark'`);
      await expectOneLoad(page);
      await page.evaluate('box.dataset.id = 2');
      expect(await idIn(2)).to.equal('2');
      await page.evaluate(`widget.update({ id: '3' })`);
      expect(await idIn(3)).to.equal('3');
    });

    it("decide whether the site's frame is adopted", async () => {
      for (const [query, isAdopted] of Object.entries({ 'lang=en&id=1': true, 'id=2': false })) {
        const frame = `<iframe id="own" src="${sites.vendor}/widget?${query}"></iframe>`;
        const page = await sites.openVisit(`<div data-acme-widget="it" data-id="1">${frame}</div>`, {
          extra: remote(),
        });
        await guestAfter(page, 1);
        expect(await page.evaluate('widget.iframe === own'), query).to.equal(isAdopted);
      }
    });

    it('fail one widget by name when the function throws, until the option comes', async () => {
      const page = await sites.openVisit(`${box()}<div data-acme-widget="other"></div>`, { extra: remote() });
      await guestAfter(page, 2);
      expect(await page.evaluate('events[0]')).to.match(/^INVALID_CONFIG: "widgets.it.remote".*TypeError/);
      expect(await page.innerText('#box')).to.equal('Fallback');
      await page.evaluate(`Acme('configure', { id: '5' })`);
      await page.locator('#box iframe[src$="id=5"]').waitFor();
    });
  });
});
