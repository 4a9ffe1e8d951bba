// Widgets built as each library's own examples are, driven by the mouse. SHOTS=folder keeps a picture of each.
import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { build } from 'esbuild';
import { useSites } from '../pages/support.js';
import { until } from '../support/common.js';

const LIBRARIES = {
  bootstrap: ['dialog', 'centred dialog', 'drawer', 'menu'],
  mui: ['dialog', 'select', 'autocomplete', 'menu'],
  radix: ['dialog', 'popover', 'menu', 'select', 'select beside a field error'],
  'headless-ui': ['dialog', 'select'],
  'react-aria': ['select', 'autocomplete'],
  mantine: ['dialog', 'select'],
  shoelace: ['dialog', 'select'],
  'material-web': ['dialog', 'select'],
  sweetalert: ['dialog'],
};

// The text above the control, and the host's script.
const WIDGETS = {
  'a short widget': [100, 'dist/xdm.host.min.js'],
  'a tall widget': [1900, 'dist/xdm.host.min.js'],
  'a short widget under the released host': [100, 'test/fixtures/release-0.1.0/xdm.min.js'],
  'a tall widget under the released host': [1900, 'test/fixtures/release-0.1.0/xdm.min.js'],
};

// The first that is visible. Our own mark is for layers that have no role, or have it on a wrapper.
const LAYER = ['[data-layer]', 'dialog', '[role=dialog]', '[popover]', '[role=listbox]'];

/** Runs in the guest: how much of the layer's content it hides. */
function hiddenPixels(layer) {
  const parts = [layer];
  for (const part of parts) parts.push(...part.children, ...(part.shadowRoot?.children ?? []));
  const scrollers = parts.filter((part) => /auto|scroll/.test(getComputedStyle(part).overflowY));
  return Math.max(0, ...scrollers.map((part) => part.scrollHeight - part.clientHeight));
}

describe('UI libraries in the frame', () => {
  const sites = useSites({ ignoreDefaultArgs: ['--hide-scrollbars'] });

  async function serveLibrary(name) {
    const { outputFiles } = await build({
      entryPoints: [`test/field/widgets/${name}.jsx`],
      bundle: true,
      minify: true,
      jsx: 'automatic',
      outdir: '.build',
      write: false,
    });
    const textOf = (extension) => outputFiles.find(({ path }) => path.endsWith(extension))?.text ?? '';
    sites.serve('/app.js', textOf('.js'));
    return textOf('.css');
  }

  /** Opens the widget with its control 300 px down the screen. */
  async function openWidget(css, name, [above, hostScript]) {
    sites.serve('/host.js', readFileSync(hostScript));
    sites.serve(
      '/guest',
      `<!doctype html><style>${css}</style><body style="margin:0;font-family:sans-serif">
      <div style="height:${above}px;background:linear-gradient(#def,#fed)">A widget</div><div id="app" style="padding:8px;min-height:54px"></div>
      <script src="/app.js"></script><script src="/dist/xdm.guest.min.js"></script><script>new xdm.Rpc({ autoResize: true })</script>`,
    );
    const page = await sites.open(`<body style="margin:0;background:#eee"><h1 style="height:200px;margin:0">A shop</h1>
      <div id="box" style="width:700px;margin:auto;background:#fff"></div><p style="height:1200px">More of the shop</p><script src="/host.js"></script><script>
      heights = [];
      new xdm.Rpc({ remote: '${sites.vendor}/guest?case=${name}', container: box }).on('resize', ({ height }) => heights.push(height));
      </script>`);
    await page.waitForFunction(`box.offsetHeight > ${above + 50} && heights.length`);
    await page.evaluate(`scrollTo(0, ${above - 100})`);
    return [page, page.frames()[1]];
  }

  /** Gives the element's box on the screen, once it has stopped moving. */
  async function restingBox(page, locator) {
    const samples = [];
    await until(async () => {
      await page.evaluate('new Promise(requestAnimationFrame)');
      samples.push(JSON.stringify([await locator.boundingBox(), await page.evaluate('[heights.length, scrollY]')]));
      return samples.length > 12 && new Set(samples.slice(-12)).size === 1;
    });
    return locator.boundingBox();
  }

  const clickMiddle = (page, { x, y, width, height }) => page.mouse.click(x + width / 2, y + height / 2, { delay: 40 });

  async function findLayer(guest) {
    for (const selector of LAYER) {
      const found = guest.locator(selector).filter({ visible: true }).last();
      if (await found.count()) return found;
    }
  }

  async function expectLayerToWork(page, guest, title, isAnchored) {
    const opener = guest
      .getByText('Open', { exact: true })
      .or(guest.locator('[placeholder=Open], [data-opener]'))
      .first();
    const openerBox = await restingBox(page, opener);
    const [ownHeight, scrolled] = await page.evaluate('[heights.splice(0).pop(), scrollY]');
    await clickMiddle(page, openerBox);
    await until(() => findLayer(guest));
    // Again, since it may have opened halfway through the list, and so been found by its wrapper.
    const layer = await findLayer(guest);

    const findFaults = async () => {
      const { y, height } = await restingBox(page, layer);
      const frame = await page.locator('iframe').boundingBox();
      const anchorTop = openerBox.y + scrolled - (await page.evaluate('scrollY'));
      const gap = Math.max(y - anchorTop - openerBox.height, anchorTop - y - height);
      return Object.entries({
        'cut by the frame': y < frame.y - 1 || y + height > frame.y + frame.height + 1,
        'off the screen': y < -1 || y + height > 721,
        // At this size of screen, 40vh hides a little on an ordinary page too.
        squeezed: (await layer.evaluate(hiddenPixels)) > (title.includes('mui autocomplete') ? 20 : 1),
        'away from its anchor': isAnchored && gap > 24,
      }).flatMap(([fault, isFound]) => (isFound ? fault : []));
    };
    let faults;
    try {
      await until(
        async () => !(faults = await findFaults()).length,
        () => faults,
      );
    } finally {
      if (process.env.SHOTS) await page.screenshot({ path: `${process.env.SHOTS}/${title}.png` });
    }

    await clickMiddle(page, await guest.getByText('Last', { exact: true }).last().boundingBox());
    await guest.waitForFunction('window.chosen', null, { timeout: 20_000 });
    await page.waitForFunction(`box.offsetHeight === ${ownHeight}`, null, { timeout: 20_000 });
    // Up and then down, but for probes of one pixel.
    const heights = [ownHeight, ...(await page.evaluate('heights'))];
    const steps = heights.slice(1).map((height, index) => height - heights[index]);
    const signs = steps.filter((step) => Math.abs(step) > 1).map((step) => (step > 0 ? '+' : '-'));
    expect(signs.join(''), `${heights}`).to.match(/^\+*-*$/);
    expect(Math.max(...heights) - ownHeight).to.be.below(720);
    expect(page.noise).to.eql([]);
  }

  for (const [library, cases] of Object.entries(LIBRARIES)) {
    describe(library, () => {
      let css;
      before(async () => (css = await serveLibrary(library)));

      for (const name of cases) {
        for (const [place, widget] of Object.entries(WIDGETS)) {
          // The host's part is small, so the released one meets one kind of each library.
          if (place.includes('released') && name !== cases[place.includes('tall') ? 0 : cases.length - 1]) continue;
          it(`${name}, in ${place}`, async () => {
            const [page, guest] = await openWidget(css, name, widget);
            await expectLayerToWork(page, guest, `${library} ${name}, in ${place}`, !/dialog|drawer/.test(name));
          });
        }
      }
    });
  }
});
