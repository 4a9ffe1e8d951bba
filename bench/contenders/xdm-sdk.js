import { Peer, portTransport, Rpc, transfer } from 'xdm-sdk';
import { inWorker, methods } from './shared.js';

const api = {
  methods: {
    ...methods,
    bounce: (buffer) => transfer(buffer),
    async *count(limit) {
      for (let n = 0; n < limit; n++) yield n;
    },
  },
};

const adapt = (peer) => ({
  add: (a, b) => peer.remote.add(a, b),
  echo: (value) => peer.remote.echo(value),
  bounce: (buffer) => peer.remote.bounce(transfer(buffer)),
  count: (limit) => peer.remote.count(limit),
  close: () => peer.destroy(),
});

export default {
  serve: () => (inWorker ? new Peer(portTransport(self), api) : new Rpc({}, api)),
  frame: (remote) => adapt(new Rpc({ remote, container: document.body })),
  worker: (worker) => adapt(new Peer(portTransport(worker))),
};
