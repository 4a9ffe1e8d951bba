// Serves a shop and a widget vendor as two different sites on loopback.
import { listen, serveFiles, startVendor } from './vendor/server.mjs';

const vendor = await startVendor();
const shop = serveFiles(new URL('shop/', import.meta.url), (text) =>
  text.replace('<!-- snippet -->', () => vendor.snippet),
);
const port = await listen(shop, Number(process.env.PORT ?? 4000));

console.log(`Shop:    http://localhost:${port}/\nVendor:  ${vendor.origin}/`);
