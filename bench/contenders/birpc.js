import { createBirpc } from 'birpc';
import { methods, overPort } from './shared.js';

const open = (port, functions) =>
  createBirpc(functions, {
    post: (data) => port.postMessage(data),
    on: (listener) => (port.onmessage = (event) => listener(event.data)),
  });

export default overPort(
  (port) => open(port, methods),
  (port) => {
    const remote = open(port, {});
    return { add: (a, b) => remote.add(a, b), echo: (value) => remote.echo(value) };
  },
);
