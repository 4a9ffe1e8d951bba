// What auto-size and the container watcher cost a large page.
import { rivalScript } from './rivals.js';

const LARGE_BODY = `<main>${'<section><h3>Title</h3><p>Some <b>text</b></p></section>'.repeat(2500)}<div id="box"></div><div id="menu"></div></main>`;

const LAYOUTS = {
  Plain: '',
  'A root of min-height: 100vh': 'main { min-height: 100vh }',
  'A menu hanging below': '#menu { position: absolute; width: 9px; height: 200px }',
  'An invisible one': '#menu { position: absolute; width: 9px; height: 200px; visibility: hidden }',
};
const CHANGES = 20;

/** Runs in a guest, before its library: times each callback that the library gives the browser. */
function timeCallbacks() {
  window.spent = [];
  const timing =
    (callback) =>
    (...args) => {
      // The page's own layout would happen anyway.
      document.body?.getBoundingClientRect();
      const start = performance.now();
      callback(...args);
      window.spent.push(performance.now() - start);
    };
  window.pause = (
    (delay) => (time) =>
      new Promise((resolve) => delay(resolve, time))
  )(setTimeout);
  for (const name of ['requestAnimationFrame', 'setTimeout']) {
    const schedule = window[name];
    window[name] = (callback, ...rest) => schedule(timing(callback), ...rest);
  }
  for (const name of ['MutationObserver', 'ResizeObserver', 'IntersectionObserver'])
    window[name] = new Proxy(window[name], {
      construct: (Observer, [callback, ...rest]) => new Observer(timing(callback), ...rest),
    });
}

/** Runs in a guest. For each change of height, gives the longest callback that followed and the sum of them all. */
async function changeHeight([step, count]) {
  const samples = [];
  for (let round = 0; round <= count; round++) {
    window.spent.length = 0;
    document.getElementById('box').style.height = `${1000 + round * step}px`;
    await window.pause(450);
    samples.push({ longest: Math.max(...window.spent), total: window.spent.reduce((sum, time) => sum + time) });
  }
  return samples.slice(1);
}

/** Runs in a host that changes 100 nodes a frame. Gives the watcher's milliseconds for each second. */
async function timeWatcher() {
  let spent = 0;
  const timing =
    (callback) =>
    (...args) => {
      const start = performance.now();
      callback(...args);
      spent += performance.now() - start;
    };
  const { MutationObserver: Observer, setTimeout: delay } = window;
  window.MutationObserver = function (callback) {
    return new Observer(timing(callback));
  };
  window.setTimeout = (callback, wait) => delay(timing(callback), wait);
  xdm.defineSdk({ namespace: 'Acme' });

  const paragraphs = document.querySelectorAll('p');
  const rates = [];
  for (let round = 0; round < 5; round++) {
    const start = performance.now();
    spent = 0;
    while (performance.now() - start < 1000) {
      for (let index = 0; index < 100; index++) paragraphs[index].innerHTML = `Some <b>${start}</b>`;
      await new Promise(requestAnimationFrame);
    }
    rates.push((spent * 1000) / (performance.now() - start));
  }
  return rates;
}

export async function measurePageCosts({ serve, openPage, guestSite }) {
  const ours = '<script src="/dist/xdm.min.js"></script>';
  for (const side of ['parent', 'child']) serve(`/${side}.js`, rivalScript(`@iframe-resizer/${side}/index.umd.js`));
  const libraries = {
    'xdm-sdk': {
      guest: `${ours}<script>new xdm.Rpc({ acl: '*', autoResize: true })</script>`,
      host: (url) =>
        `${ours}<script>new xdm.Rpc({ remote: '${url}', container: document.body, resize: { maxHeight: 1e6 } })</script>`,
    },
    'iframe-resizer': {
      guest: '<script src="/child.js"></script>',
      host: (url) =>
        `<iframe src="${url}" style="width:100%"></iframe><script src="/parent.js"></script><script>iframeResize({ license: 'GPLv3' })</script>`,
    },
  };

  const layouts = {};
  let pages = 0;
  for (const [layout, css] of Object.entries(LAYOUTS)) {
    for (const [library, { guest, host }] of Object.entries(libraries)) {
      const path = `/large${pages++}`;
      serve(
        path,
        `<!doctype html><style>body { margin: 0 } ${css}</style><script>(${timeCallbacks})()</script>${LARGE_BODY}${guest}`,
      );
      const page = await openPage(`${path}/host`, host(guestSite + path));
      await page.waitForFunction('document.querySelector("iframe").offsetHeight > 10000');
      for (const [change, step] of [
        ['growing', 10],
        ['shrinking', -10],
      ])
        (layouts[`${layout}, ${change}`] ??= {})[library] = await page
          .frames()[1]
          .evaluate(changeHeight, [step, CHANGES]);
      await page.close();
    }
  }
  const busy = await openPage('/busy', ours + LARGE_BODY);
  const watcher = await busy.evaluate(timeWatcher);
  await busy.close();
  return { layouts, watcher };
}
