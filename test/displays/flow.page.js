// A flow with a result, such as a checkout.
import { expect } from 'chai';
import fc from 'fast-check';
import { until } from '../support/common.js';
import { expectNoViolations, shoot } from '../support/looks.js';
import { closed, drawFrames, focusIs, guest, partOf, shownGuest, useOverlays } from '../support/overlays.js';
import { codeOf, leaveBy } from '../support/pages.js';

const QUESTION = 'Your payment is under way. Leave all the same?';
const LISTENERS = `<script>outcomes = []; results = []; closings = [];
  addEventListener('acme:result', ({ detail }) => results.push(detail.result));
  addEventListener('acme:close', ({ detail }) => closings.push(detail.reason));
  run = (name = 'modal', options) => void Acme('run', name, options).then((outcome) => outcomes.push(outcome), (error) => outcomes.push(error.code))</script>`;

describe('a flow', () => {
  const sites = useOverlays();
  const dialogOf = (page, mode = 'modal') => partOf(page, mode, 'dialog');
  const outcomeOf = (page) => until(() => page.evaluate('outcomes.at(-1)'));

  async function run(page, mode = 'modal') {
    await page.evaluate(`run('${mode}', { total: 64 })`);
    const iframe = page.locator(`[data-acme-overlay=${mode}] iframe:visible`);
    await iframe.waitFor();
    await dialogOf(page, mode).evaluate((dialog) =>
      Promise.all(dialog.getAnimations().map(({ finished }) => finished)),
    );
    return (await iframe.elementHandle()).contentFrame();
  }

  async function start({ head = '', mode, isHeld, ...options } = {}) {
    const page = await sites.openShop(LISTENERS + head, options);
    const frame = await run(page, mode);
    if (isHeld) await frame.evaluate(`host.remote.holdOpen('${QUESTION}')`);
    return [page, frame];
  }

  async function goToBank(frame) {
    const back = `${sites.vendor}/widget`;
    sites.serve('/bank', `<!doctype html><h1>A bank</h1><input id="code"><a href="${back}">Confirm</a>`);
    await leaveBy(frame, `location.replace('http://bank.test:${sites.server.port}/bank')`);
    await frame.waitForURL(/bank$/);
  }

  /** A click is routed by what the browser last drew, so the dialog must have come to rest. */
  async function confirmAtBank(page, frame) {
    await shownGuest(page, 'modal');
    await drawFrames(page, 3);
    await frame.click('a');
    // The guest's button shows before its script has run, and moves when the dialog takes the guest's height.
    await frame.waitForFunction(`window.host?.state === 'open' && innerHeight === document.body.offsetHeight`);
    await drawFrames(page, 3);
  }

  const ENDINGS = {
    'the close button': ['dismissed', (page) => partOf(page, 'modal', 'close').click()],
    Escape: ['dismissed', (page) => page.keyboard.press('Escape')],
    'the backdrop': ['dismissed', (page) => page.mouse.click(5, 5)],
    'a route change': ['closed', (page) => page.evaluate(`history.pushState(null, '', '/' + Math.random())`)],
    "the site's close": ['closed', (page) => page.evaluate(`Acme('close', 'modal')`)],
  };
  for (const [name, [reason, end]] of Object.entries(ENDINGS)) {
    it(`ends as ${reason} by ${name}, and a late result still reaches the site`, async () => {
      const [page, frame] = await start();
      await end(page);
      expect(await outcomeOf(page)).to.eql({ reason, result: undefined });
      await frame.evaluate(`host.remote.closeWidget('paid')`);
      expect(await page.evaluate('[results, closings]')).to.eql([['paid'], [reason]]);
    });
  }

  it('resolves with the result, and runs again in a fresh frame', async () => {
    const [page, frame] = await start({ isHeld: true });
    expect(await frame.evaluate('host.data')).to.eql({ total: 64 });
    await frame.fill('#field', 'Ada');
    await frame.click('#done');
    expect([await outcomeOf(page), await page.evaluate('results')]).to.eql([
      { reason: 'finished', result: { table: 7 } },
      [{ table: 7 }],
    ]);
    await closed(page, 'modal');
    expect([await (await run(page)).inputValue('#field'), frame.isDetached(), page.noise]).to.eql(['', true, []]);
  });

  it('rejects if the widget cannot load, and leaves a message but no frame', async () => {
    sites.defineOverlays({ extra: `remote: '${sites.vendor}/missing', connectTimeout: 200` });
    const page = await sites.openShop(LISTENERS);
    await page.evaluate('run()');
    expect(await outcomeOf(page)).to.equal('CONNECT_TIMEOUT');
    await page.getByText('This could not be loaded.').waitFor();
    expect([await page.locator('iframe').count(), await partOf(page, 'modal', 'retry').isVisible()]).to.eql([0, false]);
  });

  describe('that is held', () => {
    for (const scheme of ['light', 'dark']) {
      it(`asks the visitor, who may stay or leave, in ${scheme} on a phone`, async () => {
        const [page] = await start({
          isHeld: true,
          head: `<meta name="color-scheme" content="${scheme}">`,
          context: { viewport: { width: 390, height: 700 }, colorScheme: scheme },
        });
        await partOf(page, 'modal', 'close').click();
        await page.getByRole('alertdialog', { name: QUESTION }).waitFor();
        await focusIs(page, 'stay');
        await shoot(page, `question ${scheme}`);
        await expectNoViolations(page);
        await page.keyboard.press('Enter');
        await page.getByRole('alertdialog').waitFor({ state: 'hidden' });
        await page.keyboard.press('Escape');
        await page.getByRole('button', { name: 'Leave' }).click();
        expect((await outcomeOf(page)).reason).to.equal('abandoned');
      });
    }

    it('outlasts the backdrop, a route change and a second run, until it lets go', async () => {
      const [page, frame] = await start({ isHeld: true });
      for (const name of ['the backdrop', 'a route change']) await ENDINGS[name][1](page);
      expect(await codeOf(page, `Acme('run', 'modal')`)).to.equal('INVALID_CONFIG');
      await drawFrames(page);
      expect(await page.evaluate('closings')).to.eql([]);
      await frame.evaluate('host.remote.holdOpen(false)');
      await page.mouse.click(5, 5);
      expect((await outcomeOf(page)).reason).to.equal('dismissed');
    });

    for (const command of [`'close', 'modal'`, `'reset'`]) {
      it(`is abandoned by ${command}`, async () => {
        const [page] = await start({ isHeld: true });
        await page.evaluate(`Acme(${command})`);
        expect((await outcomeOf(page)).reason).to.equal('abandoned');
      });
    }

    it("asks at a launcher's own button, and its question stays text", async () => {
      const [page, frame] = await start({ mode: 'launcher' });
      await frame.evaluate(`host.remote.holdOpen('<b>Sure?</b>')`);
      await partOf(page, 'launcher', 'launcher').click();
      await page.getByText('<b>Sure?</b>').waitFor();
    });

    it('is not reloaded out of sight for new options, where it could give its result again', async () => {
      const [page, frame] = await start({ isHeld: true });
      await goToBank(frame);
      await page.evaluate(`Acme('configure', { locale: 'fr' }), Acme('close', 'modal'), void Acme('open', 'modal')`);
      await confirmAtBank(page, frame);
      await frame.click('#done');
      await closed(page, 'modal');
      await drawFrames(page);
      expect([frame.isDetached(), await page.locator('iframe').count()]).to.eql([false, 1]);
      expect(await page.evaluate(`Acme('open', 'modal').then((widget) => widget.remote.data())`)).to.eql({
        total: 64,
        locale: 'fr',
      });
    });

    it("hears Escape again after Stay, over a bank's page", async () => {
      const [page, frame] = await start({ isHeld: true });
      await goToBank(frame);
      await page.locator('.away').waitFor();
      await partOf(page, 'modal', 'close').click();
      await page.getByRole('button', { name: 'Stay' }).click();
      await page.keyboard.press('Escape');
      await page.getByRole('alertdialog').waitFor();
    });

    it('gives its result after the site has run it again', async () => {
      const [page, first] = await start({ isHeld: true });
      await page.evaluate(`Acme('close', 'modal')`);
      await run(page);
      await first.evaluate(`void host.remote.closeWidget('paid')`);
      await until(() => first.isDetached());
      expect(await page.evaluate('[results, outcomes.length]')).to.eql([['paid'], 1]);
    });
  });

  it('reloads for new options only once it has closed', async () => {
    const page = await sites.openShop(LISTENERS);
    await page.evaluate(`Acme('open', 'modal')`);
    const frame = await shownGuest(page, 'modal');
    await page.evaluate(`Acme('configure', { theme: 'dark' })`);
    await frame.fill('#field', 'Ada');
    await page.keyboard.press('Escape');
    await closed(page, 'modal');
    await frame.evaluate(`void host.remote.closeWidget('paid')`);
    await page.waitForFunction('results.length');
    expect(await page.evaluate(`Acme('open', 'modal').then((widget) => widget.remote.data())`)).to.eql({
      theme: 'dark',
    });
  });

  it("gives a bank's page room, and keeps it through a timeout, a closing and a reopening", async () => {
    sites.defineOverlays({ extra: 'connectTimeout: 1500' });
    sites.serve('/widget', guest().replace('height:300px', 'height:79px;overflow:hidden'));
    const [page, frame] = await start({ isHeld: true });
    const heightIs = (height) =>
      until(
        async () => (await page.locator('iframe').boundingBox()).height === height,
        () => frame.evaluate('innerHeight'),
      );
    await page.evaluate(`Acme('open', 'modal').then((rpc) => void (window.widget = rpc))`);
    await heightIs(79);
    await goToBank(frame);
    await heightIs(560);
    await frame.fill('#code', '1234');
    expect(await codeOf(page, 'widget.remote.data()')).to.equal('CONNECT_TIMEOUT');
    await partOf(page, 'modal', 'close').click();
    await shoot(page, 'question over a bank');
    await page.getByRole('button', { name: 'Leave' }).click();
    await page.evaluate(`void Acme('open', 'modal')`);
    expect(await frame.inputValue('#code')).to.equal('1234');
    await confirmAtBank(page, frame);
    await heightIs(79);
  });

  it('takes the size that a step asks for, across a redirect, until it closes', async () => {
    const [page, frame] = await start();
    const sizeIs = (expected) =>
      until(
        async () => `${await frame.evaluate('[innerWidth, innerHeight]').catch(() => {})}` === expected,
        () => frame.evaluate('[innerWidth, innerHeight]'),
      );
    expect(await frame.evaluate(`host.remote.setDisplay({ width: 'wide' }).catch(({ code }) => code)`)).to.equal(
      -32602,
    );
    await frame.evaluate(`host.remote.setDisplay({ fullscreen: true })`);
    await until(async () => (await dialogOf(page).boundingBox()).height === 720);
    await frame.evaluate(`host.remote.setDisplay({ width: 802, height: '400px' })`);
    await sizeIs('800,400');
    await goToBank(frame);
    await frame.click('a');
    await frame.waitForFunction(`window.host?.state === 'open'`);
    await sizeIs('800,400');
    await page.evaluate(`Acme('close', 'modal').then(() => Acme('open', 'modal'))`);
    await sizeIs('558,300');
  });

  it('tells a guest the size that it got', async () => {
    sites.defineOverlays({ options: 'width: 422', extra: 'resize: { width: true }' });
    sites.serve('/widget', guest({ config: '{}' }));
    const [, frame] = await start();
    const got = await frame.evaluate('host.remote.resizeIframe({ width: 900, height: 2000 })');
    await frame.waitForFunction(`innerWidth === ${got.width} && innerHeight === ${got.height}`);
    expect(got.width).to.equal(420);
  });

  it('in any order of events gives the site each result once, settles once, and lets the visitor leave', async function () {
    this.timeout(200_000);
    const page = await sites.openShop(LISTENERS);
    const STEPS = [
      'button',
      'backdrop',
      'escape',
      'route',
      'configure',
      'hold',
      'release',
      'redirect',
      'result',
      'run',
    ];
    const isOpen = () => dialogOf(page).evaluate((dialog) => dialog.open);
    let count = 0;

    async function play(steps) {
      await page.evaluate(`Acme('reset').then(() => (outcomes.length = results.length = 0))`);
      await until(async () => !(await page.locator('iframe').count()));
      const [unpaid, paid] = [[await run(page)], []];
      let [runs, isAtBank, isHeld] = [1, false, false];
      const current = () => unpaid.at(-1);

      async function comeBack() {
        if (!current()) return;
        if (isAtBank) await leaveBy(current(), `document.querySelector('a').click()`);
        isAtBank = false;
        await until(() =>
          current()
            .evaluate(`window.host?.state === 'open'`)
            .catch(() => {}),
        );
      }
      async function hold(question) {
        await comeBack();
        await current().evaluate(`host.remote.holdOpen(${question})`);
        isHeld = !!question;
      }
      async function pay(frame) {
        paid.push(++count);
        await leaveBy(frame, `void host.remote.closeWidget(${count})`);
        await page.waitForFunction(`results.includes(${count})`);
      }
      async function runAgain() {
        if (isHeld && (await isOpen())) return;
        await comeBack();
        await page.evaluate(`Acme('close', 'modal')`);
        await closed(page, 'modal');
        unpaid.push(await run(page));
        [runs, isHeld] = [runs + 1, false];
      }
      const actions = {
        button: async () => (await isOpen()) && partOf(page, 'modal', 'close').evaluate((button) => button.click()),
        backdrop: () => page.mouse.click(5, 5),
        escape: () => page.keyboard.press('Escape'),
        route: ENDINGS['a route change'][1],
        configure: () => page.evaluate(`Acme('configure', { cart: ${++count} })`),
        hold: () => hold(`'Sure?'`),
        release: () => hold(false),
        redirect: async () => isAtBank || ((isAtBank = true), goToBank(current())),
        async result() {
          await comeBack();
          await pay(unpaid.pop());
          // Those before it are still to pay, and have no more steps.
          for (const frame of unpaid.splice(0)) await pay(frame);
          isHeld = false;
          await runAgain();
        },
        run: runAgain,
      };

      for (const step of steps) await actions[step](page);
      await until(async () => {
        await actions.button();
        if (await page.getByRole('alertdialog').isVisible()) await page.getByRole('button', { name: 'Leave' }).click();
        return !(await isOpen());
      });
      await comeBack();
      for (const frame of unpaid) await pay(frame);
      await until(async () => (await page.evaluate('outcomes.length')) === runs);
      expect(await page.evaluate('results')).to.eql(paid);
      expect(
        await page.evaluate(
          'outcomes.every(({ reason, result }) => reason === "finished" ? results.includes(result) : reason && !result)',
        ),
      ).to.equal(true);
    }

    const settings = {
      seed: Number(process.env.SEED ?? 33),
      numRuns: Number(process.env.RUNS ?? 15),
      endOnFailure: true,
    };
    await fc.assert(
      fc.asyncProperty(fc.array(fc.constantFrom(...STEPS), { minLength: 3, maxLength: 7 }), play),
      settings,
    );
  });
});
