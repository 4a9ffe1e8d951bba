// Each side has the entry that the README gives it. The far sides are in ./xdm-sdk.
import { Peer, portTransport } from 'xdm-sdk';
import { Rpc, transfer } from 'xdm-sdk/host';

const adapt = (peer) => ({
  add: (a, b) => peer.remote.add(a, b),
  echo: (value) => peer.remote.echo(value),
  bounce: (buffer) => peer.remote.bounce(transfer(buffer)),
  count: (limit) => peer.remote.count(limit),
  close: () => peer.destroy(),
});

export default {
  frame: (remote) => adapt(new Rpc({ remote, container: document.body })),
  worker: (worker) => adapt(new Peer(portTransport(worker))),
};
