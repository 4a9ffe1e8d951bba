import { expect } from 'chai';
import { partOf } from '../support/overlays.js';
import { codeOf, eventsOf, nextScan } from '../support/pages.js';
import { dataOf, guestAfter, useVisits, visitGuest } from '../support/visits.js';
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
    await page.evaluate(`Acme('mount', 'it', box, { book: () => 'booked' }).then(() => {})`);
    const read = 'widget.remote.data().then(async (data) => [data.productId, await data.book()])';
    expect(await page.evaluate(read)).to.eql(['42', 'booked']);
    await expectOneLoad(page);
    await page.evaluate('void (document.body.innerHTML = document.body.innerHTML)');
    await guestAfter(page, 2);
    expect(await page.evaluate(read)).to.eql(['42', 'booked']);
  });

  it('take a new callback without a reload, in a widget that is not live', async () => {
    const page = await sites.openVisit(box('data-product-id="42"'));
    await guestAfter(page, 1);
    await page.evaluate(`Acme('mount', 'it', box, { book: () => 'booked' }).then(() => {})`);
    await until(() => page.evaluate(`widget.state === 'open'`));
    expect(
      await page.evaluate('widget.remote.data().then(async (data) => [data.productId, await data.book()])'),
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

  describe('that cannot arrive as they were given', () => {
    const ERRORS = `<script>errors = []; Acme('error', ({ message }) => errors.push(message))</script>`;
    const errorsOf = (page, count) => until(() => page.evaluate(`errors.length === ${count} && errors`));

    it('are named with the nearest option, and stop nothing', async () => {
      const body = box('data-party-sise="6" data-theme="dark" data-v-1a2b') + trigger('data-compcat');
      const page = await sites.openVisit(body, { extra: TYPES, head: ERRORS });
      await guestAfter(page, 1);
      expect(await dataOf(page)).to.eql({ theme: 'dark' });
      await page.evaluate(`Acme('configure', { onbooked() {}, lang: 'de' })`);
      await page.click('#opens');
      expect((await errorsOf(page, 3)).map((message) => message.match(/"[^"]+"/g).join())).to.eql([
        '"data-party-sise","data-party-size"',
        '"onbooked","onBooked"',
        '"data-compcat","data-compact"',
      ]);
      const other = `Acme('mount', 'other', document.body.appendChild(document.createElement('p')))`;
      expect(await page.evaluate(`${other}.then((widget) => widget.remote.data())`)).to.eql({ lang: 'de' });
    });

    it('are only logged for an attribute that may be for another script', async () => {
      const page = await sites.openVisit('', { extra: TYPES, head: ERRORS });
      const logged = page.waitForEvent('console', (message) => message.text().includes('"data-guests"'));
      await page.evaluate((html) => (document.body.innerHTML = html), box('data-guests="6"'));
      expect((await logged).text()).to.contain('data-party-size');
      await guestAfter(page, 1);
      expect([await page.evaluate('errors'), page.noise]).to.eql([[], []]);
    });

    it("are named if the definition's data overrides them", async () => {
      const extra = `data: { theme: 'light', plan: 'free' }`;
      const page = await sites.openVisit(box('data-theme="dark" data-plan="free"'), { extra, head: ERRORS });
      await guestAfter(page, 1);
      expect([await dataOf(page), await errorsOf(page, 1)]).to.eql([
        { theme: 'light', plan: 'free' },
        ['"theme" has no effect: the vendor has fixed it for "it".'],
      ]);
    });

    it('are refused if a number would be rounded', async () => {
      const bad = ['data-party-size="9007199254740993"', `data-user='{"id":9007199254740993}'`, 'data-days="[-1e17]"'];
      const page = await sites.openVisit([...bad, 'data-party-size="9007199254740991"'].map(box).join(''), {
        extra: TYPES,
      });
      await guestAfter(page, 4);
      expect(await page.evaluate(`events.filter((event) => event.includes('2^53')).length`)).to.equal(3);
      expect(await dataOf(page)).to.eql({ partySize: 9007199254740991 });
    });

    it('stop no other widget, when one is nested too deeply', async () => {
      const page = await sites.openVisit(`${box()}<div id="second" data-acme-widget="it"></div>`, {
        extra: `${TYPES}, live: true`,
      });
      await guestAfter(page, 2);
      await page.evaluate(`box.dataset.days = '['.repeat(300) + ']'.repeat(300)`);
      expect((await eventsOf(page, 3))[2]).to.contain('depth');
      await page.evaluate(`Acme('configure', { theme: 'dark' })`);
      for (const id of ['box', 'second'])
        expect(await page.evaluate(`Acme('mount', 'it', ${id}).then((widget) => widget.remote.data())`)).to.eql({
          theme: 'dark',
        });
    });
  });

  it("keep a text's quotes, unless an editor has curled those of the widget's name too", async () => {
    for (const extra of ['', TYPES]) {
      for (const [attributes, theme] of [
        ['data-acme-widget="it" data-theme="“Superb”"', '“Superb”'],
        ['data-acme-widget=“it” data-theme=“Superb”', 'Superb'],
      ]) {
        const page = await sites.openVisit(`<div ${attributes}></div>`, { extra });
        await guestAfter(page, 1);
        expect(await dataOf(page)).to.eql({ theme });
      }
    }
  });

  it('arrive from an attribute that is added later, and cost no draft', async () => {
    const page = await sites.openVisit(box());
    await guestAfter(page, 1);
    for (const theme of ['dark', 'light']) {
      await page.evaluate(`box.dataset.theme = '${theme}'`);
      await expectOneLoad(page);
      expect(await dataOf(page)).to.eql({ theme });
    }
  });

  it('from configure go only to the widgets that declare them, and reload no other', async () => {
    const page = await sites.openVisit('<div data-acme-widget="other"></div>', { extra: TYPES });
    await guestAfter(page, 1);
    await page.evaluate(`Acme('configure', { user: { id: 7 }, onBooked() {} })`);
    await expectOneLoad(page);
    expect(await dataOf(page)).to.eql({});
    const keys = `Acme('open', 'it').then((widget) => widget.remote.data()).then(Object.keys)`;
    expect(await page.evaluate(keys)).to.eql(['user', 'onBooked']);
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

    it('fail their widget by name if they would lead to another page or origin', async () => {
      const { port } = sites.server;
      sites.serve('/forms/a.b', visitGuest());
      const cases = [
        [`'${sites.vendor}/forms/' + encodeURIComponent(id)`, ['..', '.'], 'a.b'],
        [`new URL('/forms/' + id, '${sites.vendor}')`, ['../widget', 'a/%2E%2e/../widget', '..\\widget'], 'a.b'],
        [`'http://' + id + '.test:${port}/widget'`, [`other.test:${port}/widget#`, 'a@other'], 'vendor'],
      ];
      for (const [url, bad, good] of cases) {
        const body = [...bad, good].map((id) => box(`data-id="${id}"`)).join('');
        const page = await sites.openVisit(body, { extra: `remote: ({ id }) => ${url}` });
        await guestAfter(page, bad.length + 1);
        for (const event of (await page.evaluate('events')).slice(0, -1))
          expect(event).to.match(/^INVALID_CONFIG: "id"/);
        expect(page.frames()).to.have.length(2);
      }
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
