import easyXDM from 'easyxdm';
import { methods } from './shared.js';

export default {
  serve: () => new easyXDM.Rpc({}, { local: { ...methods } }),
  frame(remote) {
    const rpc = new easyXDM.Rpc({ remote, container: document.body }, { remote: { add: {}, echo: {} } });
    const caller =
      (name) =>
      (...args) =>
        new Promise((resolve, reject) => rpc[name](...args, resolve, reject));
    return { add: caller('add'), echo: caller('echo'), close: () => rpc.destroy() };
  },
};
