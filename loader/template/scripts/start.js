// Serves your files and a test site as two different sites on this machine. Each request is built afresh.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { extname } from 'node:path';
import { sitePage, vendorFiles } from './files.js';

const TYPES = { '.html': 'text/html', '.css': 'text/css', '.js': 'text/javascript', '.svg': 'image/svg+xml' };

/** `read` gives a path's contents. Gives the port, which is any free one if `port` is busy. */
async function serve(port, read) {
  const server = createServer(async (request, response) => {
    try {
      const path = decodeURIComponent(new URL(request.url, 'http://site').pathname.slice(1));
      const contents = await read(path);
      const type = TYPES[extname(path) || '.html'];
      if (contents === undefined) response.writeHead(404).end('Not found');
      else
        response.writeHead(200, { ...(type && { 'content-type': type }), 'cache-control': 'no-store' }).end(contents);
    } catch (error) {
      response.writeHead(500).end(error.message);
    }
  });
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
    return server.address().port;
  } catch (error) {
    if (error.code !== 'EADDRINUSE') throw error;
    return serve(0, read);
  }
}

const vendorPort = await serve(4101, async (path) =>
  (await vendorFiles(base, { minify: false })).get(path || 'install.html'),
);
const base = `http://127.0.0.1:${vendorPort}/`;
const sitePort = await serve(4100, (path) => (path ? undefined : sitePage('index.html', base)));

console.log(`Test site:   http://localhost:${sitePort}/\nYour files:  ${base}`);
