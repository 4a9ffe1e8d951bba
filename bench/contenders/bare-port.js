// The floor: the least that gives a promise for an answer.
import { methods, overPort } from './shared.js';

const transferList = (value) => (value instanceof ArrayBuffer ? [value] : []);

export default overPort(
  (port) => {
    port.onmessage = ({ data: [id, method, a, b] }) => port.postMessage([id, methods[method](a, b)], transferList(a));
  },
  (port) => {
    const pending = new Map();
    let lastId = 0;
    port.onmessage = ({ data: [id, result] }) => {
      pending.get(id)(result);
      pending.delete(id);
    };
    const caller = (method) => (a, b) =>
      new Promise((resolve) => {
        pending.set(++lastId, resolve);
        port.postMessage([lastId, method, a, b], transferList(a));
      });
    return { add: caller('add'), echo: caller('echo'), bounce: caller('echo') };
  },
);
