import postRobot from 'post-robot';
import { addFrame, loaded, methods } from './shared.js';

export default {
  serve() {
    for (const [name, method] of Object.entries(methods)) postRobot.on(name, ({ data }) => method(...data));
  },
  async frame(url) {
    const iframe = addFrame(url);
    await loaded(iframe);
    const caller =
      (name) =>
      (...args) =>
        postRobot.send(iframe.contentWindow, name, args).then(({ data }) => data);
    return { add: caller('add'), echo: caller('echo'), close: () => iframe.remove() };
  },
};
