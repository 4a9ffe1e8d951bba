import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import WebSocket, { WebSocketServer } from 'ws';
import { Peer, portTransport } from 'xdm-sdk';
import { socketTransport } from 'xdm-sdk/transports';
import { track } from './common.js';
import { releasedScript } from './release.js';

setFlagsFromString('--expose-gc');
export const collectGarbage = runInNewContext('gc');

/** The members of the last release's script. */
export const released = new Function('window', 'self', `${readFileSync(releasedScript())}; return xdm.noConflict()`)(
  globalThis,
  globalThis,
);

export function channel() {
  const { port1, port2 } = new MessageChannel();
  track(() => port1.close());
  return [port1, port2];
}

/** Two peers on a real MessageChannel: the caller, and the one with `serverApi`. */
export function pair(serverApi, clientApi, options) {
  const [near, far] = channel();
  return [
    track(new Peer(portTransport(near, options), clientApi)),
    track(new Peer(portTransport(far, options), serverApi)),
  ];
}

/** Both ends of a real WebSocket. */
export async function sockets() {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  track(() => server.close());
  await once(server, 'listening');
  const near = new WebSocket(`ws://127.0.0.1:${server.address().port}`);
  const [[far]] = await Promise.all([once(server, 'connection'), once(near, 'open')]);
  return [near, far];
}

/** As `pair`, over a WebSocket. */
export async function socketPair(serverApi, clientApi) {
  const [near, far] = await sockets();
  return [track(new Peer(socketTransport(near), clientApi)), track(new Peer(socketTransport(far), serverApi))];
}

/** A peer on a plain port, and a way to talk to it by hand. `exchange` gives all that one message provokes. */
export function rawPeer(api) {
  const [port, far] = channel();
  const peer = track(new Peer(portTransport(far, { plain: true }), api));
  peer.expose('fence', () => new Promise((resolve) => setImmediate(resolve)));
  const received = [];
  let onFence;
  port.on('message', (data) => (data?.id === 'fence' ? onFence() : received.push(data)));

  async function exchange(message) {
    port.postMessage(message);
    port.postMessage({ jsonrpc: '2.0', id: 'fence', method: 'fence' });
    await new Promise((resolve) => (onFence = resolve));
    return received.splice(0);
  }

  return { peer, port, exchange };
}
