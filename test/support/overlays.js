import { expect } from 'chai';
import { until } from './common.js';
import { useSites, vendorLibrary } from './pages.js';

export const MODES = ['modal', 'drawer', 'launcher'];
export const PHONE = { viewport: { width: 375, height: 667 }, hasTouch: true, isMobile: true };

export const guest = ({ config = '{ autoResize: true }', script = '/dist/xdm.guest.min.js' } = {}) => `<!doctype html>
  <html lang="en"><title>Booking</title><meta name="color-scheme" content="light dark"><body style="margin:0;font-family:sans-serif">
  <main id="content" style="height:300px;padding:18px;box-sizing:border-box"><h1 style="margin:0 0 12px">A table for two</h1>
  <label>Name <input id="field"></label> <button id="done" onclick="host.remote.closeWidget({ table: 7 })">Book</button>
  <dialog id="own"><button>Its own dialog</button></dialog></main>
  <script src="${script}"></script><script>host = new xdm.Rpc({ acl: '*', ...${config} }, { methods: { data: () => host.data } })</script>`;

const PAGE = `<main><h1>A shop</h1>
  ${MODES.map((mode) => `<p><button id="${mode}" data-acme-open="${mode}" data-party-size="2">Open the ${mode}</button></p>`).join('')}
  <label>Search <input id="search"></label>${'<p>More of the shop.</p>'.repeat(90)}</main>`;

/** As `useSites`, with a widget named after each mode. */
export function useOverlays() {
  const sites = useSites({ ignoreDefaultArgs: ['--hide-scrollbars'] });

  /** `options` and `extra` are source text, for each display and for each definition. `options` may be a table by mode. */
  function defineOverlays({ options = '', extra = '', more = '', scripts = vendorLibrary('host', 'display') } = {}) {
    const widgets = MODES.map(
      (mode) =>
        `${mode}: { remote: '${sites.vendor}/widget', props: { title: 'Booking' }, display: sdk.${mode}({ ${typeof options === 'string' ? options : (options[mode] ?? '')} }), ${extra} }`,
    );
    sites.serve(
      '/sdk.js',
      `${scripts}{
      const sdk = xdm.noConflict();
      window.events = [];
      for (const type of ['open', 'close']) addEventListener('acme:' + type, ({ detail }) => events.push([type, detail.name, detail.result]));
      sdk.defineSdk({ namespace: 'Acme', widgets: { ${widgets} }, ${more} });
    }`,
    );
  }

  async function openShop(head = '', options) {
    const meta = '<title>Shop</title><meta name="viewport" content="width=device-width">';
    const page = await sites.open(
      `<html lang="en">${meta}${head}<script src="${sites.vendor}/sdk.js"></script><body>${PAGE}`,
      options,
    );
    await page.locator('[part=launcher]').waitFor();
    return page;
  }

  beforeEach(() => {
    sites.serve('/widget', guest());
    defineOverlays();
  });
  return Object.assign(sites, { defineOverlays, openShop });
}

export const partOf = (page, mode, part) => page.locator(`[data-acme-overlay=${mode}] [part=${part}]`);

/** Waits for the overlay to show its guest and to be at rest. Gives the guest's frame. */
export async function shownGuest(page, mode) {
  const iframe = page.locator(`[data-acme-overlay=${mode}] iframe`);
  await iframe.waitFor();
  await partOf(page, mode, 'dialog').evaluate((dialog) =>
    Promise.all(dialog.getAnimations().map(({ finished }) => finished)),
  );
  return (await iframe.elementHandle()).contentFrame();
}

export async function openByClick(page, mode) {
  await page.click(`#${mode}`);
  return shownGuest(page, mode);
}

export const closed = (page, mode) => partOf(page, mode, 'dialog').waitFor({ state: 'hidden' });

/** Types with the real keyboard, after a real click. */
export async function expectToType(page, frame) {
  await frame.click('#field');
  await page.keyboard.type('Ada');
  await until(async () => (await frame.inputValue('#field')).endsWith('Ada'));
}

/** The id or the part of whatever has the focus, looking into shadow roots and into the guest. */
export async function focusOf(page) {
  const inHost = await page.evaluate(() => {
    const focused = document.activeElement.shadowRoot?.activeElement ?? document.activeElement;
    return focused.id || focused.getAttribute('part') || focused.localName;
  });
  if (inHost !== 'iframe') return inHost;
  const inGuests = await Promise.all(
    page
      .frames()
      .slice(1)
      .map((frame) => frame.evaluate('document.hasFocus() && document.activeElement.id')),
  );
  return inGuests.find(Boolean) ?? inHost;
}

export const focusIs = (page, name) =>
  until(
    async () => (await focusOf(page)) === name,
    () => focusOf(page),
  );

export const drawFrames = (page, count = 20) =>
  page.evaluate(`(async () => { for (let n = ${count}; n--; ) await new Promise(requestAnimationFrame) })()`);

/** Expects the page to stay where it is, in every frame, through what `act` does. */
export async function expectStill(page, act) {
  const start = await page.evaluate(
    `seen = new Set([scrollY]), addEventListener('scroll', () => seen.add(scrollY), true), scrollY`,
  );
  await act();
  await drawFrames(page);
  expect(await page.evaluate('[...seen]')).to.eql([start]);
}
