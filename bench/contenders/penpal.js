import { CallOptions, connect, Reply, WindowMessenger, WorkerMessenger } from 'penpal';
import { addFrame, inWorker, methods } from './shared.js';

async function adapt(messenger, iframe) {
  const connection = connect({ messenger });
  const remote = await connection.promise;
  return {
    add: (a, b) => remote.add(a, b),
    echo: (value) => remote.echo(value),
    bounce: (buffer) => remote.bounce(buffer, new CallOptions({ transferables: [buffer] })),
    close() {
      connection.destroy();
      iframe.remove();
    },
  };
}

export default {
  serve() {
    const messenger = inWorker
      ? new WorkerMessenger({ worker: self })
      : new WindowMessenger({ remoteWindow: parent, allowedOrigins: [/^http:\/\/host\d+\.test:/] });
    connect({ messenger, methods: { ...methods, bounce: (buffer) => new Reply(buffer, { transferables: [buffer] }) } });
  },
  frame(url) {
    const iframe = addFrame(url);
    return adapt(
      new WindowMessenger({ remoteWindow: iframe.contentWindow, allowedOrigins: [new URL(url).origin] }),
      iframe,
    );
  },
  worker: (worker) => adapt(new WorkerMessenger({ worker })),
};
