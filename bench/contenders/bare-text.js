// The floor for a burst: the calls of one turn go as one JSON text, and so do their answers. It checks nothing.
import { methods, overPort } from './shared.js';

export default overPort(
  (port) => {
    const answer = ({ id, method, params }) => ({ jsonrpc: '2.0', id, result: methods[method](...params) });
    port.onmessage = ({ data }) =>
      port.postMessage(`[${JSON.parse(data).map((call) => JSON.stringify(answer(call)))}]`);
  },
  (port) => {
    const pending = new Map();
    const texts = [];
    let lastId = 0;
    port.onmessage = ({ data }) => {
      for (const { id, result } of JSON.parse(data)) {
        pending.get(id)(result);
        pending.delete(id);
      }
    };
    const caller =
      (method) =>
      (...params) =>
        new Promise((resolve) => {
          pending.set(++lastId, resolve);
          // Each call is written at once, since its arguments may change before the turn ends.
          const count = texts.push(JSON.stringify({ jsonrpc: '2.0', id: lastId, method, params }));
          if (count === 1) queueMicrotask(() => port.postMessage(`[${texts.splice(0)}]`));
        });
    return { add: caller('add'), echo: caller('echo') };
  },
);
