import { expose, transfer, windowEndpoint, wrap } from 'comlink';
import { addFrame, inWorker, loaded, methods } from './shared.js';

const adapt = (remote) => ({
  add: (a, b) => remote.add(a, b),
  echo: (value) => remote.echo(value),
  bounce: (buffer) => remote.bounce(transfer(buffer, [buffer])),
});

export default {
  serve: () =>
    expose({ ...methods, bounce: (buffer) => transfer(buffer, [buffer]) }, inWorker ? self : windowEndpoint(parent)),
  async frame(url) {
    const iframe = addFrame(url);
    await loaded(iframe);
    return { ...adapt(wrap(windowEndpoint(iframe.contentWindow))), close: () => iframe.remove() };
  },
  worker: (worker) => adapt(wrap(worker)),
};
