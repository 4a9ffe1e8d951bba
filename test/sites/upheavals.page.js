// Whatever the page does, it ends with one working widget, or with the fallback and one error.
import { expect } from 'chai';
import fc from 'fast-check';
import { until } from '../support/common.js';
import { CONTAINER, nextScan, RECORDER, useSites } from '../support/pages.js';

/* global box, app, frame, wrap, events */
const ACTIONS = {
  moveFrame: () => frame() && box.prepend(frame()),
  moveContainer: () => app.append(box),
  wrapFrame: () => frame() && wrap(frame()),
  wrapContainer: () => wrap(box),
  removeFrame: () => frame()?.remove(),
  blankFrame: () => frame()?.removeAttribute('src'),
  copyFrame: () => frame()?.after(frame().cloneNode()),
  resetStyle: () => frame()?.setAttribute('style', 'display:block;border:0'),
  rewriteContent: () => (box.innerHTML = 'Plain text <a>Read reviews</a>'),
  restoreContent: () => (box.innerHTML += ''),
  restorePage: () => (app.innerHTML += ''),
  changeAttribute: () => box.dataset.productId++,
  addAttribute: () => (box.dataset.seen = 1),
  mount: () => void Acme('mount', 'reviews', box, { productId: 1 }),
  remount: () => void (Acme('unmount', box), Acme('mount', 'starRating', box)),
};

// What comes between one action and the next.
const PAUSES = {
  none: () => {},
  task: () => new Promise((resolve) => setTimeout(resolve)),
  news: () =>
    new Promise((resolve) => {
      for (const type of ['acme:ready', 'acme:error']) addEventListener(type, resolve, { once: true });
      setTimeout(resolve, 250);
    }),
};

const HELPERS = `<script>
  frame = () => box.querySelector('iframe');
  wrap = (node) => { const wrapper = document.createElement('div'); node.before(wrapper); wrapper.append(node) };
</script>`;

async function describeEnd() {
  const visible = [...document.querySelectorAll('iframe')].filter(
    (one) => getComputedStyle(one).visibility === 'visible',
  );
  const text = box.innerText.replace(/\s+/g, ' ').trim();
  if (events.at(-1) === 'ready' && window.length === 1 && visible[0] === window.widget.iframe && !text)
    return (await window.widget.remote.data().catch(() => {})) && box.offsetHeight === 200 && 'working';
  return (
    /^LOAD_FAILED/.test(events.at(-1)) &&
    !visible.length &&
    !frame()?.src &&
    text === 'Plain text Read reviews' &&
    'fallback'
  );
}

describe('a mounted widget', () => {
  const sites = useSites();

  it('ends well after any moves, wraps, removals, changes and commands', async function () {
    this.timeout(600_000);
    const ends = new Set();
    const page = await sites.open(`${RECORDER}${HELPERS}${sites.snippet()}<main id="app">${CONTAINER}</main>`);
    const step = fc.tuple(fc.constantFrom(...Object.keys(ACTIONS)), fc.constantFrom(...Object.keys(PAUSES)));

    const property = fc.asyncProperty(fc.array(step, { minLength: 2, maxLength: 7, size: 'max' }), async (steps) => {
      page.noise.length = 0;
      await page.reload();
      await page.evaluate(`Acme('error', () => {})`);
      const script = steps.map(([action, pause]) => `(${ACTIONS[action]})(); await (${PAUSES[pause]})();`);
      await page.evaluate(`(async () => { ${script.join('\n')} })()`);
      await nextScan(page);
      ends.add(
        await until(
          () => page.evaluate(describeEnd),
          () => page.evaluate('events + box.outerHTML'),
        ),
      );

      const count = await page.evaluate('events.length');
      await nextScan(page);
      expect([await page.evaluate('events.length'), page.noise]).to.eql([count, []]);
    });
    await fc.assert(property, {
      seed: Number(process.env.SEED ?? 11),
      numRuns: Number(process.env.RUNS ?? 30),
      endOnFailure: true,
    });
    expect([...ends]).to.have.members(['working', 'fallback']);
  });
});
