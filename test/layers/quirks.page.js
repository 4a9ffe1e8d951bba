// Each thing that auto-size replaces in a guest, with a library that fails without it and works with it.
import { expect } from 'chai';
import { drawFrames } from '../support/overlays.js';
import { until } from '../support/common.js';
import { expectLayerToWork, openLayer, PLACES, useLibraries } from '../support/libraries.js';

/** Source text that keeps us from replacing a method. */
const lock = (owner, name) =>
  `Object.defineProperty(${owner}.prototype, '${name}', { configurable: false, writable: false })`;

const TRUE_VIEWPORT = `for (const [owner, name] of [[window, 'innerHeight'], [document.documentElement, 'clientHeight'], [visualViewport, 'height']])
  Object.defineProperty(owner, name, { get: owner.__lookupGetter__(name), configurable: false })`;
const EVERY_RESIZE = `addEventListener('resize', (event) => (event.stopImmediatePropagation = () => {}), true)`;

const PATCHES = {
  "the viewport's height": ['material-web', 'select', 'a short widget', TRUE_VIEWPORT, 'squeezed'],
  'the resize event': ['radix', 'select', 'a short widget', EVERY_RESIZE, 'not open'],
  'focus()': ['mui', 'dialog', 'a tall widget', lock('HTMLElement', 'focus'), 'made the site jump'],
  'showModal()': [
    'material-web',
    'dialog',
    'a tall widget',
    lock('HTMLDialogElement', 'showModal'),
    'made the site jump',
  ],
};

describe('what auto-size replaces', () => {
  const sites = useLibraries();
  const without = (place, script) => ({ ...PLACES[place], head: `<script>${script}</script>` });

  for (const [patch, [library, name, place, script, fault]] of Object.entries(PATCHES)) {
    it(`${patch} is needed by the ${name} of ${library}`, async () => {
      await sites.serveLibrary(library);
      const [page, guest] = await sites.openWidget(name, without(place, script));
      const { findFaults } = await openLayer([page, guest], name, PLACES[place]);
      await drawFrames(page);
      await until(async () => (await findFaults()).includes(fault), findFaults);
      await expectLayerToWork(await sites.openWidget(name, PLACES[place]), `with ${patch}`, name, PLACES[place]);
    });
  }

  it('scrollIntoView() is needed by htmx, which scrolls to what it has just loaded', async () => {
    await sites.serveLibrary('htmx');
    sites.serve('/more', '<div style="height:2000px"></div><div id="end">The end</div>');
    const isInSight = async (guest) => (await guest.locator('#end').boundingBox()).y < 720;
    async function loadMore(place) {
      const [page, guest] = await sites.openWidget('more', place);
      await guest.getByText('Open').click();
      await page.waitForFunction('box.offsetHeight > 2000');
      await drawFrames(page);
      return guest;
    }
    expect(await isInSight(await loadMore(without('a short widget', lock('Element', 'scrollIntoView'))))).to.equal(
      false,
    );
    const guest = await loadMore(PLACES['a short widget']);
    await until(() => isInSight(guest));
  });
});
