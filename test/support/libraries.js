// Drives a widget that is built with a UI library, by the mouse, and judges it by what a visitor sees.
import { expect } from 'chai';
import { build } from 'esbuild';
import { library, useSites } from './pages.js';
import { until } from './common.js';
import { pluginForm } from './plugin-form.js';
import { shoot } from './looks.js';

/**
 * `above` is the height of the text above the control. A place that `isBuilt` has the hardest case of late code: each
 * late file is a second late, the visitor taps with no hover before it, and the site has a nonce and Trusted Types.
 */
export const PLACES = {
  'a short widget': { above: 100 },
  'a tall widget': { above: 1900 },
  'a launcher': { above: 100, isLauncher: true },
  'a short widget with overlap': { above: 100, overlap: true },
  'a tall widget with overlap': { above: 1900, overlap: true },
  'a launcher with overlap': { above: 100, isLauncher: true, overlap: true },
  'a short widget from the plugin': { above: 100, isBuilt: true },
  'a tall widget from the plugin': { above: 1900, isBuilt: true },
  'a short widget with overlap from the plugin': { above: 100, overlap: true, isBuilt: true },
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

/** Lets the guest draw, and says whether it has its frame's size. A media query knows that, whatever scripts are told. */
async function hasCaughtUp(page, guest) {
  const height = await page.locator('iframe').evaluate((frame) => frame.clientHeight);
  return guest.evaluate(
    async (query) => {
      await new Promise(requestAnimationFrame);
      return matchMedia(query).matches;
    },
    `(${height - 1}px <= height <= ${height + 1}px)`,
  );
}

/** Gives the element's box on the screen, once it and the frame have stopped moving, and any `guest` has caught up. */
export async function restingBox(page, locator, guest) {
  const samples = [];
  const boxOf = async () => ((await locator.count()) ? locator.boundingBox({ timeout: 1000 }).catch(() => null) : null);
  await until(
    async () => {
      const state = await page.evaluate(
        '(async () => { for (let n = 4; n--; ) await new Promise(requestAnimationFrame); return [heights.length, scrollY] })()',
      );
      const isBehind = guest && !(await hasCaughtUp(page, guest));
      samples.push(JSON.stringify([await boxOf(), state, isBehind]));
      return !isBehind && samples.length > 3 && new Set(samples.slice(-4)).size === 1;
    },
    () => `it comes to rest: ${samples.slice(-3)}`,
  );
  return boxOf();
}

const middleOf = ({ x, y, width, height }) => [x + width / 2, y + height / 2];
export const clickMiddle = (page, box, delay = 40) => page.mouse.click(...middleOf(box), { delay });

/** Whether the site shows the frame at each side of `box`. */
const showsFrame = (page, { x, y, width, height }) =>
  page.locator('iframe').evaluate(
    (frame, points) => points.every((point) => frame.getRootNode().elementFromPoint(...point) === frame),
    [
      [x + width / 2, y + 2],
      [x + width / 2, y + height - 2],
    ],
  );

const STRICT = "script-src 'nonce-n0nce'; require-trusted-types-for 'script'; trusted-types xdm-sdk";

export function useLibraries() {
  const sites = useSites({ ignoreDefaultArgs: ['--hide-scrollbars'] });
  let css = '';
  let plugin;
  before(async () => (plugin = await pluginForm()).serve(sites));

  async function serveLibrary(name) {
    const { outputFiles } = await build({
      entryPoints: [`test/field/widgets/${name}.jsx`],
      bundle: true,
      minify: true,
      jsx: 'automatic',
      outdir: '.build',
      write: false,
      loader: Object.fromEntries(
        ['.png', '.gif', '.svg', '.webp', '.woff', '.woff2', '.ttf', '.eot'].map((type) => [type, 'dataurl']),
      ),
    });
    const textOf = (extension) => outputFiles.find(({ path }) => path.endsWith(extension))?.text ?? '';
    sites.serve('/app.js', textOf('.js'));
    css = textOf('.css');
  }

  /** Opens the widget with its control 300 px down the screen. `head` is more of the guest's page. */
  async function openWidget(name, { above, isLauncher, overlap, isBuilt, head = '' }) {
    const guestScripts = isBuilt
      ? `<script type="module" src="${plugin.guest}"></script>`
      : `<script src="/dist/xdm.guest.min.js"></script><script>new xdm.Rpc({ acl: '*', autoResize: true })</script>`;
    sites.serve(
      '/guest',
      `<!doctype html><style>${css}</style>${head}<body style="margin:0;font-family:sans-serif">
      <div style="height:${above}px;background:linear-gradient(#def,#fed)">A widget</div><div id="app" style="padding:8px;min-height:54px"></div>
      <script src="/app.js"></script>${guestScripts}`,
    );
    sites.serve('/display.js', library('display'));
    const config = `remote: '${sites.vendor}/guest?case=${name}', overlap: ${!!overlap}`;
    const start = isLauncher
      ? `<script src="/display.js"></script><script>xdm.defineSdk({ namespace: 'Acme', widgets: { it: { ${config}, display: xdm.launcher() } } })('open', 'it').then(follow)</script>`
      : `<script>follow(new xdm.Rpc({ ${config}, container: box }))</script>`;
    sites.serve(
      '/sdk.js',
      `${plugin.front}xdm.defineSdk({ namespace: 'Acme', widgets: { it: { ${config} } } })('mount', 'it', box).then(follow)`,
    );
    const scripts = isBuilt
      ? sites.snippet().replace('<script', '$& nonce="n0nce"')
      : `<script src="/dist/xdm.host.min.js"></script>${start}`;
    const page = await sites.open(
      `<body style="margin:0;background:#eee"><h1 style="height:200px;margin:0">A shop</h1>
      <div id="box" style="width:700px;margin:auto;background:#fff"></div><p id="below" style="height:1200px">${'More of the shop. '.repeat(300)}</p>
      <script nonce="n0nce">
        heights = [];
        follow = (rpc) => rpc.on('resize', ({ height }) => heights.push(height));
      </script>${scripts}`,
      isBuilt ? { headers: { 'content-security-policy': STRICT }, context: { hasTouch: true } } : {},
    );
    await until(
      async () => (await page.locator('iframe').boundingBox())?.height > above + 40 && page.evaluate('heights.length'),
      () => `the widget shows: ${page.noise}`,
    );
    await page.evaluate(`scrollTo(0, ${above - 100})`);
    return [page, page.frames()[1]];
  }

  return Object.assign(sites, { serveLibrary, openWidget });
}

async function findLayer(guest) {
  const own = await guest.evaluate('window.hints?.layer');
  for (const selector of own ? [own] : LAYER) {
    const found = guest.locator(selector).filter({ visible: true }).last();
    if (await found.count()) return found;
  }
}

/** Opens the layer, whose kind is told by its `name`. Gives a function that lists what is wrong with it. */
export async function openLayer([page, guest], name, { above, overlap, isLauncher, isBuilt }) {
  const kind = /dialog|drawer|lightbox/.test(name) ? 'dialog' : /notice/.test(name) ? 'notice' : 'menu';
  const hints = (await guest.evaluate('window.hints')) ?? {};
  const opener = guest
    .getByText('Open', { exact: true })
    .or(guest.locator(hints.opener ?? '[placeholder=Open], [data-opener]'))
    .filter({ visible: true })
    .first();
  const openerBox = await restingBox(page, opener);
  const control = await opener.elementHandle();
  const ownHeight = await page.evaluate('heights.splice(0).pop()');
  await page.evaluate(
    `places = new Set(), void (function look() { places.add(below.getBoundingClientRect().top); requestAnimationFrame(look) })()`,
  );
  if (name.includes('hover')) await page.mouse.move(...middleOf(openerBox), { steps: 3 });
  else if (isBuilt) await page.touchscreen.tap(...middleOf(openerBox));
  else await clickMiddle(page, openerBox, isLauncher ? 150 : 40);
  if (hints.keys) await page.keyboard.type(hints.keys);

  const findFaults = async () => {
    // Each time, since it may have opened halfway through the list, and so been found by its wrapper.
    const layer = await findLayer(guest);
    if (!layer) return ['not open'];
    const resizes = await page.evaluate('heights.length');
    const box = await restingBox(page, layer, guest);
    if (!box) return ['not open'];
    const { x, y, width, height } = box;
    const anchor = (await control.boundingBox()) ?? openerBox;
    const gap = Math.max(y - anchor.y - anchor.height, anchor.y - y - height);
    const isCapped =
      isLauncher && (await page.evaluate('heights.at(-1)')) > (await page.locator('iframe').boundingBox()).height + 1;
    return Object.entries({
      'cut by the frame': !(await showsFrame(page, box)),
      'off the screen': y < -1 || y + height > 721,
      squeezed: !hints.scrolls && !isCapped && (await layer.evaluate(hiddenPixels)) > (hints.mayHide ?? 1),
      small: name.includes('lightbox') && height < 250 && width < 360,
      'away from its anchor': kind === 'menu' && gap > 24,
      'picked by the opening press': await guest.evaluate('window.chosen'),
      'takes room': kind === 'notice' && height < ownHeight && (await page.evaluate('heights.length')),
      // A field's error is content, which does take room.
      'moved the site': overlap && !name.includes('field error') && (await page.evaluate('places.size')) > 1,
      'made the site jump':
        above > 1000 && !isLauncher && (await page.evaluate('Math.max(...places) - Math.min(...places)')) > 500,
      'moved the widget': overlap && !(isLauncher && kind === 'menu') && Math.abs(anchor.y - openerBox.y) > 2,
      'not in the middle': overlap && name.includes('dialog') && Math.abs(x + width / 2 - 632) > 12,
      // The rest of this list would have judged the old box by the new frame.
      'still resizing': (await page.evaluate('heights.length')) > resizes,
    }).flatMap(([fault, isFound]) => (isFound ? fault : []));
  };
  return { findFaults, hints, ownHeight };
}

/** Opens the layer, checks it, and presses the last thing in it. */
export async function expectLayerToWork([page, guest], title, name, place) {
  const { findFaults, hints, ownHeight } = await openLayer([page, guest], name, place);
  let faults;
  try {
    await until(
      async () => !(faults = await findFaults()).length,
      async () => `${faults}; ${await page.evaluate('heights')}`,
    );
  } finally {
    await shoot(page, title);
  }

  const last = hints.last ? guest.locator(hints.last) : guest.getByText('Last', { exact: true });
  await clickMiddle(page, await last.filter({ visible: true }).last().boundingBox());
  await until(
    () => guest.evaluate('window.chosen'),
    () => 'the last thing is pressed',
  );
  await page.mouse.move(5, 5);
  const isBack = () =>
    page.locator('iframe').evaluate((frame, height) => !frame.popover && frame.offsetHeight === height, ownHeight);
  await until(isBack, async () => `the room goes back: ${await page.evaluate('heights')}`);
  await restingBox(page, page.locator('iframe'));
  // Up and then down, but for probes of one pixel.
  const heights = [ownHeight, ...(await page.evaluate('heights'))];
  const steps = heights.slice(1).map((height, index) => height - heights[index]);
  const signs = steps.filter((step) => Math.abs(step) > 1).map((step) => (step > 0 ? '+' : '-'));
  expect(signs.join(''), `${heights}`).to.match(/^\+*-*$/);
  expect(Math.max(...heights) - ownHeight).to.be.below(720);
  expect([...page.noise, ...(await guest.evaluate('errors'))]).to.eql([]);
}
