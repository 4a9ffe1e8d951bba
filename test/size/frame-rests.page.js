// Content that answers each resize, in each way that scripts do. SEED and RUNS vary it.
import { expect } from 'chai';
import fc from 'fast-check';
import { useSites } from '../support/pages.js';
import { until } from '../support/common.js';

const TRIGGERS = {
  'a listener': (react) => addEventListener('resize', react),
  'the next frame': (react) => addEventListener('resize', () => requestAnimationFrame(react)),
  'a timer': (react) => addEventListener('resize', () => setTimeout(react, 60)),
  'the visual viewport': (react) => visualViewport.addEventListener('resize', () => setTimeout(react)),
  polling(react, seen) {
    setInterval(() => seen !== (seen = innerHeight) && react(), 25);
  },
};
const BOXES = {
  content: '',
  'an absolute popup': 'position:absolute;top:0',
  'a fixed popup': 'position:fixed;top:1px',
};

const reaction = fc.record({
  trigger: fc.constantFrom(...Object.keys(TRIGGERS)),
  box: fc.constantFrom(...Object.keys(BOXES)),
  steps: fc.array(fc.integer({ min: -40, max: 40 }), { minLength: 1, maxLength: 4 }),
  overlap: fc.boolean(),
});

describe('the frame comes to rest', () => {
  const sites = useSites();
  const { SEED = 24, RUNS = 10 } = process.env;

  for (const { trigger, box, steps, overlap } of fc.sample(reaction, { seed: +SEED, numRuns: +RUNS })) {
    it(`under ${box} that answers by ${trigger} with ${steps}${overlap ? ', with overlap' : ''}`, async () => {
      sites.serve(
        '/guest',
        `<!doctype html><body style="margin:0;min-height:200px"><button onclick="start()">Go</button>
        <script src="/dist/xdm.guest.min.js"></script><script>new xdm.Rpc({ acl: '*', autoResize: true });
        answers = 0;
        function start() {
          const box = document.body.appendChild(document.createElement('div'));
          box.style = '${BOXES[box]};width:200px;height:300px;background:teal';
          (${TRIGGERS[trigger].toString().replace(/^polling/, 'function')})(() => (box.style.height = innerHeight + [${steps}][answers++ % ${steps.length}] + 'px'));
        }</script>`,
      );
      const page =
        await sites.open(`<div id="box"></div><div style="height:3000px"></div><script src="/dist/xdm.host.min.js"></script>
        <script>new xdm.Rpc({ remote: '${sites.vendor}/guest', container: box, overlap: ${overlap} });
        [stillFor, heights] = [0, []];
        (function look() {
          const height = document.querySelector('iframe').offsetHeight;
          stillFor = height === heights.at(-1) ? stillFor + 1 : heights.push(height) && 0;
          requestAnimationFrame(look);
        })()</script>`);
      await page.waitForFunction('box.offsetHeight === 200');
      await page.frameLocator('iframe').getByText('Go').click();
      // More frames than any wait of the guest's lasts.
      await until(
        () => page.evaluate('heights.length > 2 && stillFor > 100'),
        () => page.evaluate('`${heights}`'),
      );
      expect(await page.evaluate('heights.length')).to.be.below(45);
    });
  }
});
