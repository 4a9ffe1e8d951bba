// What auto-size and the container watcher cost a large page. Both are timed from outside, around their callbacks.

export const LARGE_BODY = `<main>${'<section><h3>Title</h3><p>Some <b>text</b></p></section>'.repeat(2500)}<div id="box"></div><div id="menu"></div></main>`;

/** Runs in a guest. Gives the time of the measurement that follows each change of height. */
export async function timeMeasurements(step) {
  const nextFrame = window.requestAnimationFrame.bind(window);
  let onMeasured;
  window.requestAnimationFrame = (callback) =>
    nextFrame(() => {
      // The page's own layout would happen anyway.
      document.body.getBoundingClientRect();
      const start = performance.now();
      callback();
      onMeasured?.(performance.now() - start);
    });
  const times = [];
  for (let round = 0; round <= 20; round++) {
    document.getElementById('box').style.height = `${1000 + round * step}px`;
    times.push(await new Promise((resolve) => (onMeasured = resolve)));
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  window.requestAnimationFrame = nextFrame;
  return times.slice(1);
}

/** Runs in a host that changes 100 nodes a frame. Gives the watcher's milliseconds for each second. */
export async function timeWatcher() {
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
