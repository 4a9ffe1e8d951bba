// A server behind a slow phone link. The shaping is here because the browser's own does not reach cross-site frames.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as delay } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';

const ROUND_TRIP = 150;
const BYTES_A_MILLISECOND = 1_600_000 / 8 / 1000;
// TCP and TLS 1.3, once for each host, as under HTTP/2.
const TRIPS_TO_CONNECT = 2;

/** `files` maps paths to texts. `requests` lists the paths asked for since `reset`, which also forgets connections. */
export async function startSlowLink(files) {
  const transfers = new Set();
  const connections = new Map();
  const requests = [];
  let last = performance.now();

  // Transfers share the link equally.
  const pump = setInterval(() => {
    const now = performance.now();
    const share = Math.round(((now - last) * BYTES_A_MILLISECOND) / transfers.size);
    last = now;
    for (const transfer of transfers) {
      transfer.response.write(transfer.body.subarray(0, share));
      transfer.body = transfer.body.subarray(share);
      if (!transfer.body.length && transfers.delete(transfer)) transfer.response.end();
    }
  }, 4);

  const server = createServer(async ({ url, headers: { host } }, response) => {
    const [path] = url.split('?');
    if (!files.has(path)) return response.writeHead(404).end();
    requests.push(path);
    if (!connections.has(host)) connections.set(host, delay(ROUND_TRIP * TRIPS_TO_CONNECT));
    await connections.get(host);
    await delay(ROUND_TRIP);
    const type = path.endsWith('.js') ? 'text/javascript' : 'text/html; charset=utf-8';
    response.writeHead(200, { 'content-type': type, 'content-encoding': 'gzip', 'access-control-allow-origin': '*' });
    transfers.add({ response, body: gzipSync(files.get(path)) });
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');

  return {
    port: server.address().port,
    requests,
    reset() {
      connections.clear();
      requests.length = 0;
    },
    close() {
      clearInterval(pump);
      server.closeAllConnections();
      server.close();
    },
  };
}
