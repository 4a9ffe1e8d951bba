// Any sequence of the ways to give options, against a model of what the guest then has and whether it reloaded.
// SEED and RUNS vary the sequences.
import { isDeepStrictEqual } from 'node:util';
import { expect } from 'chai';
import fc from 'fast-check';
import { library, useSites } from '../support/pages.js';
import { until } from '../support/common.js';

const VENDOR = { c: 'vendor' };
const GUEST = `<!doctype html><script src="/dist/xdm.guest.min.js"></script><script>
  const id = Math.random(), host = new xdm.Rpc({ acl: '*' }, { methods: { state: () => [id, host.data] } })</script>`;

const optionsOf = (...values) =>
  fc.record(Object.fromEntries([...'abc'].map((key) => [key, fc.constantFrom(...values)])), {
    requiredKeys: [],
    noNullPrototype: true,
  });
const [attributes, values] = [optionsOf('1', '2'), optionsOf('1', '2', { id: 1 }, undefined)];
const step = (name, options) => fc.tuple(fc.constant(name), options ?? fc.constant(undefined));
const stepsFor = (isOverlay) =>
  fc.array(
    fc.oneof(
      ...['configure', 'command', 'update'].map((name) => step(name, values)),
      ...['command', 'reset', 'resetAll'].map((name) => step(name)),
      { weight: 2, arbitrary: step(isOverlay ? 'trigger' : 'attributes', attributes) },
    ),
    { minLength: 12, maxLength: 12 },
  );

const defined = (options) => Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
const without = (options, keys) => Object.fromEntries(Object.entries(options).filter(([key]) => !keys.includes(key)));
const askedIn = ({ page, container, command, trigger }) => ({ ...page, ...container, ...command, ...trigger });
const dataIn = (model) => defined({ ...askedIn(model), ...VENDOR, ...model.updates });

function next(model, [name, options]) {
  const { page, container, command, updates } = model;
  const given = defined(options ?? {});
  const changed = [...'abc'].filter((key) => container[key] !== given[key]);
  const rest = without(updates, Object.keys(given));
  const forgotten = { command: {}, trigger: {}, updates: {} };
  const changes = {
    configure: { page: defined({ ...page, ...options }) },
    attributes: { container: given, command: without(command, changed), updates: without(updates, changed) },
    command: options && { command: given, trigger: {}, updates: rest },
    trigger: { trigger: given, updates: rest },
    update: { updates: { ...updates, ...options } },
    reset: forgotten,
    resetAll: { ...forgotten, page: {} },
  };
  return { ...model, ...changes[name] };
}

/** Runs in the page. */
async function perform([name, options, isOverlay]) {
  const command = (given) => (isOverlay ? Acme('open', 'it', given) : Acme('mount', 'it', window.box, given));
  function setAttributes(element) {
    for (const key of 'abc') {
      if (options[key]) element.dataset[key] = options[key];
      else delete element.dataset[key];
    }
  }
  const steps = {
    // An open overlay reloads only once it has closed.
    configure: () => Acme('configure', options).then(() => isOverlay && Acme('close', 'it').then(() => command())),
    attributes() {
      setAttributes(window.box);
      // An unknown widget is answered by the same look at the page.
      const probe = document.body.appendChild(document.createElement('p'));
      probe.dataset.acmeWidget = 'probe';
      return new Promise((resolve) => probe.addEventListener('acme:error', () => resolve(probe.remove())));
    },
    command: () => command(options),
    trigger: () => (setAttributes(window.opens), window.opens.click()),
    update: () => window.widget.update(options),
    reset: () => Acme('reset', 'it').then(() => isOverlay && command()),
    resetAll: () => Acme('reset').then(() => isOverlay && command()),
  };
  await steps[name]();
}

describe('options, in any sequence', () => {
  const sites = useSites();
  const stateOf = (page) =>
    until(
      () => page.evaluate(`window.widget?.state === 'open' && widget.remote.state()`),
      () => page.noise,
    );

  for (const isOverlay of [false, true]) {
    for (const live of [false, true]) {
      it(`reach ${live ? 'a live' : 'an ordinary'} ${isOverlay ? 'overlay' : 'inline widget'} as the model says`, async () => {
        sites.serve('/widget', GUEST);
        sites.serve(
          '/sdk.js',
          `${library('host')}${library('display')}addEventListener('acme:ready', ({ detail }) => (window.widget = detail.widget));
          xdm.defineSdk({ namespace: 'Acme', widgets: { it: { remote: '${sites.vendor}/widget', live: ${live},
            data: ${JSON.stringify(VENDOR)}, options: { a: String, b: String, c: String }, display: xdm.launcher() } } })`,
        );
        const body = isOverlay
          ? '<button id="opens" data-acme-open="it"></button>'
          : '<div id="box" data-acme-widget="it"></div>';
        const page = await sites.open(`${body}<script src="/sdk.js"></script>`);

        async function agrees(steps) {
          await page.reload();
          await page.evaluate(perform, ['command', undefined, isOverlay]);
          let model = { page: {}, container: {}, command: {}, trigger: {}, updates: {} };
          let [id] = await stateOf(page);
          for (const [name, options] of steps) {
            const [before, after] = [model, (model = next(model, [name, options]))];
            const differs = (read) => !isDeepStrictEqual(read(before), read(after));
            const reloads = name.startsWith('reset') || (!live && differs(askedIn) && differs(dataIn));
            await page.evaluate(perform, [name, options, isOverlay]);
            const [newId, data] = await stateOf(page);
            expect({ data, reloads: newId !== id }, name).to.eql({ data: dataIn(model), reloads });
            id = newId;
          }
        }

        const { SEED = 20261221, RUNS = 6 } = process.env;
        await fc.assert(fc.asyncProperty(stepsFor(isOverlay), agrees), {
          seed: +SEED,
          numRuns: +RUNS,
          endOnFailure: true,
        });
      }).timeout(300_000);
    }
  }
});
