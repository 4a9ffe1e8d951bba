// The sites that tests run on. Loopback only.
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname } from 'node:path';
import { JSONRPCClient, JSONRPCServer, JSONRPCServerAndClient } from 'json-rpc-2.0';
import opentype from 'opentype.js';
import { WebSocketServer } from 'ws';
import { bundle } from './bundle.js';

const ROOT = new URL('../../', import.meta.url);
const TYPES = { '.js': 'text/javascript', '.html': 'text/html; charset=utf-8' };
const bundles = new Map();

function tallFont() {
  const path = new opentype.Path();
  path.moveTo(0, 0);
  path.lineTo(500, 0);
  path.lineTo(250, 700);
  const glyphs = [{ name: '.notdef' }, { name: 'space', unicode: 32 }, { name: 'A', unicode: 65 }].map(
    (glyph) => new opentype.Glyph({ ...glyph, advanceWidth: 500, path }),
  );
  const font = new opentype.Font({
    familyName: 'Tall',
    styleName: 'Regular',
    unitsPerEm: 1000,
    ascender: 3000,
    descender: -1000,
    glyphs,
  });
  return Buffer.from(font.toArrayBuffer());
}

/** Another library's JSON-RPC server, which can also call back. */
function serveForeignRpc(socket) {
  const rpc = new JSONRPCServerAndClient(
    new JSONRPCServer({ errorListener() {} }),
    new JSONRPCClient((message) => socket.send(JSON.stringify(message))),
  );
  rpc.addMethod('subtract', (params) =>
    Array.isArray(params) ? params[0] - params[1] : params.minuend - params.subtrahend,
  );
  rpc.addMethod('callBack', ([method, params]) => rpc.request(method, params));
  rpc.addMethod('hangUp', () => new Promise(() => socket.close(4000, 'asked to')));
  socket.on('message', (text) => rpc.receiveAndSend(JSON.parse(text)));
}

async function serveOwnRpc(socket) {
  const [{ Peer, ...library }, { socketTransport }, { serveContract }] = await Promise.all([
    import('xdm-sdk'),
    import('xdm-sdk/transports'),
    import('../fixtures/contract-api.js'),
  ]);
  serveContract(library, (api) => new Peer(socketTransport(socket), api));
}

/**
 * Starts a site. It serves the checkout's files, and:
 *   /page?html=…&headers=…   that text, with those headers (JSON)
 *   /gate/NAME/PATH          PATH, once /open/NAME has been requested
 *   /redirect?to=URL
 *   /tall-font               a font whose lines are four times its size
 *   /bundle/PATH             the module PATH with its imports
 *   /ws/foreign, /ws/own     JSON-RPC over a WebSocket
 * `routes` maps further paths to handlers, and may be filled later.
 */
export async function startSite(routes = new Map()) {
  const gates = new Map();
  const gate = (name) => {
    if (!gates.has(name)) {
      let open;
      gates.set(name, { opened: new Promise((resolve) => (open = resolve)), open });
    }
    return gates.get(name);
  };

  async function respond(path, query, response) {
    const [, first, second, ...rest] = path.split('/');
    const send = (body, type, headers) =>
      response.writeHead(200, { 'content-type': type, 'access-control-allow-origin': '*', ...headers }).end(body);
    if (routes.has(path)) return routes.get(path)(response);
    if (first === 'page') return send(query.get('html'), TYPES['.html'], JSON.parse(query.get('headers') ?? '{}'));
    if (first === 'redirect') return response.writeHead(302, { location: query.get('to') }).end();
    if (first === 'favicon.ico') return response.writeHead(204).end();
    if (first === 'tall-font') return send(tallFont(), 'font/otf');
    if (first === 'open') return send(gate(second).open(), 'text/plain');
    if (first === 'gate') return gate(second).opened.then(() => respond(`/${rest.join('/')}`, query, response));
    if (first === 'bundle') {
      const file = [second, ...rest].join('/');
      if (!bundles.has(file)) bundles.set(file, bundle(file));
      return send(await bundles.get(file), TYPES['.js'], { 'service-worker-allowed': '/' });
    }
    send(await readFile(new URL(`.${path}`, ROOT)), TYPES[extname(path)] ?? 'text/plain');
  }

  const server = createServer({ maxHeaderSize: 1 << 20 }, (request, response) => {
    const url = new URL(request.url, 'http://site');
    respond(url.pathname, url.searchParams, response).catch((error) => {
      if (error.code !== 'ENOENT') console.error(error);
      response.writeHead(404, { 'content-type': 'text/html' }).end('Not found');
    });
  });
  const sockets = new WebSocketServer({ server });
  sockets.on('connection', (socket, request) => {
    // The socket must not speak before its peer listens.
    socket.pause();
    Promise.resolve((request.url === '/ws/own' ? serveOwnRpc : serveForeignRpc)(socket)).then(() => socket.resume());
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));

  return {
    port: server.address().port,
    routes,
    close() {
      for (const socket of sockets.clients) socket.terminate();
      server.closeAllConnections();
      server.close();
    },
  };
}
