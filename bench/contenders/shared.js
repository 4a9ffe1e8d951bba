// Each contender exports `serve()`, which runs in the frame or worker, and `frame(url)` and `worker(worker)`,
// which give `{ add, echo, bounce, close }`. `bounce` sends a buffer there and back without copying, if it can.
export const methods = { add: (a, b) => a + b, echo: (value) => value };
export const inWorker = typeof document === 'undefined';

export function addFrame(src) {
  return document.body.appendChild(Object.assign(document.createElement('iframe'), { src }));
}

export const loaded = (iframe) => new Promise((resolve) => iframe.addEventListener('load', resolve));

/** For libraries that take a port and leave the handshake to their user. */
export const overPort = (serve, connect) => ({
  serve: () => addEventListener('message', (event) => serve(event.ports[0]), { once: true }),
  async frame(url) {
    const { port1, port2 } = new MessageChannel();
    const iframe = addFrame(url);
    await loaded(iframe);
    iframe.contentWindow.postMessage('port', '*', [port2]);
    return { ...connect(port1), close: () => iframe.remove() };
  },
  worker(worker) {
    const { port1, port2 } = new MessageChannel();
    worker.postMessage('port', [port2]);
    return connect(port1);
  },
});
