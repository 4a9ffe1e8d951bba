// The guest's whole CPU for one small change, with our auto-size and with iframe-resizer's.
import { setTimeout } from 'node:timers/promises';
import { buildProject, definitionWith, staticGuest } from '../test/support/plugin-project.js';
import { rivalScript } from './rivals.js';

const ROW = '<section><h3>Title</h3><p>Some <b>text</b></p></section>';
const bodyOf = (elements) =>
  `<style>section:hover { background: #eee }</style><input id="field"><p id="answer">An answer</p><main id="list">${ROW.repeat(elements / 4)}</main>`;
const CHANGES = 20;
// Milliseconds: long enough for the frame to follow each change.
const PAUSE = 50;

const WORKS = {
  'A key': (page) => page.keyboard.press('a'),
  'A hover': (page, _guest, step) => page.mouse.move(100, 200 + (step % 2) * 160),
  'A streamed word': (_page, guest) => guest.evaluate(`answer.firstChild.appendData(' another word')`),
  'A new row': (_page, guest) => guest.evaluate(`list.insertAdjacentHTML('beforeend', '${ROW}')`),
};
const CASES = [...Object.keys(WORKS).map((work) => [work, 1000]), ['A new row', 10_000]];

/** Milliseconds of the guest's main thread for each change: script, styles, layout and paint. */
async function timeWork(page, work) {
  const guest = page.frames()[1];
  const devtools = await page.context().newCDPSession(guest);
  await devtools.send('Performance.enable');
  const spent = async () =>
    (await devtools.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'ThreadTime').value * 1000;

  const before = await spent();
  for (let step = 0; step < CHANGES; step++) {
    await WORKS[work](page, guest, step);
    await setTimeout(PAUSE);
  }
  const time = ((await spent()) - before) / CHANGES;
  await devtools.detach();
  return time;
}

export async function measureGuestCpu({ serve, openPage, guestSite, interleave }) {
  const sources = {
    ...staticGuest('BODY'),
    ...definitionWith(`it: { remote: 'widget.html', resize: { maxHeight: 1e6 } }`),
  };
  const { files } = await buildProject(sources, `${guestSite}/built/`);
  for (const [name, text] of Object.entries(files)) serve(`/built/${name}`, text);
  for (const side of ['parent', 'child']) serve(`/${side}.js`, rivalScript(`@iframe-resizer/${side}/index.umd.js`));
  const hosts = {
    'xdm-sdk': `<div data-acme-widget="it"></div><script src="${guestSite}/built/sdk.js"></script>`,
    'iframe-resizer': `<iframe src="${guestSite}/resized" style="width:100%;border:0"></iframe><script src="/parent.js"></script><script>iframeResize({ license: 'GPLv3' })</script>`,
  };

  const results = {};
  for (const [work, elements] of CASES) {
    serve('/built/widget.html', files['widget.html'].replace('BODY', bodyOf(elements)));
    serve('/resized', `<!doctype html><body style="margin:0">${bodyOf(elements)}<script src="/child.js"></script>`);
    async function sample(library) {
      const page = await openPage('/cpu', hosts[library]);
      await page.waitForFunction('document.querySelector("iframe")?.offsetHeight > 10000');
      // The click also fetches our layers, so they are counted. The first changes are not, since they compile code.
      await page.frames()[1].click('#field');
      await timeWork(page, work);
      const time = await timeWork(page, work);
      await page.close();
      return time;
    }
    results[`${work}, ${elements.toLocaleString('en')} elements`] = await interleave(
      Object.fromEntries(Object.keys(hosts).map((library) => [library, () => sample(library)])),
    );
  }
  return results;
}
