/*
 * Development. To a browser, 127.0.0.1 and localhost are different sites, so one server is both: the vendor's at the
 * first, and a customer's at the second.
 */
import { existsSync, readFileSync, statSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { HotPayload, ViteDevServer } from 'vite';
import { markupOf } from './install-page';
import type { Project } from './project';

// Milliseconds.
const RECHECK_DELAY = 1000;
const EVENTS_PATH = '/@xdm-sdk/news';

/** Runs on the test site. Vite's own client would reload it with each guest, and Vite's overlay is hidden in a frame. */
const CLIENT = `<script>{
  const banner = document.createElement('pre');
  banner.role = 'alert';
  banner.style = 'position:fixed;inset:0 0 auto;z-index:2147483647;margin:0;padding:16px;max-height:50vh;overflow:auto;white-space:pre-wrap;background:#8b1010;color:#fff';
  new EventSource('${EVENTS_PATH}').onmessage = ({ data }) => {
    const { error, reload } = JSON.parse(data);
    if (reload) location.reload();
    banner.textContent = error;
    if (error) document.documentElement.append(banner);
    else banner.remove();
  };
}</script>`;

const TYPES: Record<string, string> = {
  '.js': 'text/javascript',
  '.txt': 'text/plain',
  '.html': 'text/html',
  '.svg': 'image/svg+xml',
};

function defaultPage(project: Project): string {
  const widgets = Object.entries(project.widgets).map((entry) => markupOf(project, ...entry));
  return `<!doctype html><head><title>A test site</title><link rel="icon" href="data:,"></head><h1>A test site</h1>${widgets.join('')}`;
}

interface Source {
  read(base: string): Promise<Project>;
  /** What is served beside the guests, by name. */
  filesOf(project: Project): Project['assets'];
}

export function serveTestSite(server: ViteDevServer, { read, filesOf }: Source): void {
  const { config, httpServer, watcher } = server;
  const siteFolder = join(config.root, 'site');
  const listeners = new Set<ServerResponse>();
  /** By the address that each is served at. */
  const projects = new Map<string, Promise<Project>>();
  let sources: string[] | undefined;
  let error = '';

  const addressOf = (): AddressInfo => httpServer?.address() as AddressInfo;
  const originAt = (host: string): string => `${config.server.https ? 'https' : 'http'}://${host}:${addressOf().port}`;
  /** With `--host`, a phone knows this machine by one name, which must then do for both sites. */
  const vendorFor = (host: string): string =>
    host === 'localhost' && /^(127\.0\.0\.1|0\.0\.0\.0|::)$/.test(addressOf().address) ? '127.0.0.1' : host;

  function broadcast(text: string, reload = false): void {
    error = stripVTControlCharacters(text);
    for (const listener of listeners) listener.write(`data: ${JSON.stringify({ error, reload })}\n\n`);
  }

  function currentProject(host: string): Promise<Project | undefined> {
    const base = originAt(vendorFor(host)) + config.base;
    const project = projects.get(base) ?? read(base);
    projects.set(base, project);
    return project.then(
      (made) => ((sources = made.sources), made),
      (failure: Error) => {
        sources = undefined;
        config.logger.error(failure.message);
        return void broadcast(failure.message);
      },
    );
  }

  async function sitePage(path: string, host: string): Promise<string | undefined> {
    const file = join(siteFolder, path === '/' ? 'index.html' : path);
    const isThere = file.endsWith('.html') && existsSync(file) && statSync(file).isFile();
    if (!isThere && path !== '/') return;
    const made = await currentProject(host);
    const html = isThere ? readFileSync(file, 'utf8') : made ? defaultPage(made) : '<!doctype html>';
    // Before the page's own scripts, which may call the namespace.
    const at = html.search(/<script|<\/head>|<body|$/i);
    return html.slice(0, at) + CLIENT + (made?.snippet ?? '') + html.slice(at);
  }

  async function vendorFile(path: string, host: string): Promise<string | Uint8Array | undefined> {
    const name = path === config.base ? 'install.html' : path.slice(config.base.length);
    if (!/^(sdk\.js|(engine|dialog)-\w+\.js|.+-[\w-]{8}\.\w+|snippet\.txt|install\.html)$/.test(name)) return;
    const made = await currentProject(host);
    return made && filesOf(made)[name];
  }

  server.middlewares.use((request, response, next) => {
    const { pathname } = new URL(request.url ?? '/', 'http://site');
    if (pathname === EVENTS_PATH) {
      listeners.add(response.writeHead(200, { 'content-type': 'text/event-stream' }));
      response.on('close', () => listeners.delete(response));
      return broadcast(error);
    }
    const host = `${request.headers.host ?? request.headers[':authority']}`.replace(/:\d+$/, '');
    const find = async (): ReturnType<typeof vendorFile> =>
      (host === '127.0.0.1' ? undefined : await sitePage(pathname, host)) ?? vendorFile(pathname, host);
    find().then((body) => {
      if (body === undefined) return next();
      const type = TYPES[extname(pathname) || '.html'];
      response
        .writeHead(200, { ...(type && { 'content-type': `${type}; charset=utf-8` }), 'cache-control': 'no-store' })
        .end(body);
    }, next);
  });

  watcher.on('all', (_event, file) => {
    // A definition that failed to build has no list of sources.
    const isOurs = projects.size > 0 && (sources?.includes(file.replace(/\\/g, '/')) ?? true);
    if (isOurs) projects.clear();
    broadcast('', isOurs || file.startsWith(siteFolder));
  });

  /** An error can arrive after the change that mends it. */
  function recheck(id: string, shown: string): void {
    const check = (): unknown =>
      server.transformRequest(id).then(
        () => error === shown && broadcast(''),
        () => error === shown && recheck(id, shown),
      );
    setTimeout(check, RECHECK_DELAY).unref();
  }

  const { hot } = server.environments.client;
  const send = hot.send.bind(hot) as (...args: unknown[]) => void;
  hot.send = (...args: unknown[]) => {
    const payload = args[0] as HotPayload;
    if (payload.type === 'error') {
      const { id, message, frame } = payload.err;
      broadcast([id, message, frame].filter(Boolean).join('\n'));
      if (id) recheck(id, error);
    }
    send(...args);
  };

  server.printUrls = () => {
    const { local = [], network = [] } = server.resolvedUrls ?? {};
    const hosts = [...local, ...network].map((url) => new URL(url).hostname.replace(/^127\.0\.0\.1$/, 'localhost'));
    for (const host of new Set(hosts)) config.logger.info(`  Test site:   ${originAt(host)}/`);
    config.logger.info(`  Your files:  ${originAt(vendorFor(`${hosts[0]}`))}${config.base}`);
  };
}
