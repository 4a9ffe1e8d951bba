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

const TYPES: Record<string, string> = { '.js': 'text/javascript', '.txt': 'text/plain', '.html': 'text/html' };

function defaultPage(project: Project): string {
  const widgets = Object.entries(project.widgets).map((entry) => markupOf(project, ...entry));
  return `<!doctype html><head><title>A test site</title><link rel="icon" href="data:,"></head><h1>A test site</h1>${widgets.join('')}`;
}

interface Source {
  read(base: string): Promise<Project>;
  /** What is served beside the guests, by name. */
  filesOf(project: Project): Record<string, string>;
}

export function serveTestSite(server: ViteDevServer, { read, filesOf }: Source): void {
  const { config, httpServer, watcher } = server;
  const siteFolder = join(config.root, 'site');
  const listeners = new Set<ServerResponse>();
  let project: Promise<Project> | undefined;
  let sources: string[] | undefined;
  let error = '';

  const originAt = (host: string): string =>
    `${config.server.https ? 'https' : 'http'}://${host}:${(httpServer?.address() as AddressInfo).port}`;

  function broadcast(text: string, reload = false): void {
    error = stripVTControlCharacters(text);
    for (const listener of listeners) listener.write(`data: ${JSON.stringify({ error, reload })}\n\n`);
  }

  function currentProject(): Promise<Project | undefined> {
    project ??= read(originAt('127.0.0.1') + config.base);
    return project.then(
      (made) => ((sources = made.sources), made),
      (failure: Error) => {
        sources = undefined;
        config.logger.error(failure.message);
        return void broadcast(failure.message);
      },
    );
  }

  async function sitePage(path: string): Promise<string | undefined> {
    const file = join(siteFolder, path === '/' ? 'index.html' : path);
    const isThere = file.endsWith('.html') && existsSync(file) && statSync(file).isFile();
    if (!isThere && path !== '/') return;
    const made = await currentProject();
    const html = isThere ? readFileSync(file, 'utf8') : made ? defaultPage(made) : '<!doctype html>';
    // Before the page's own scripts, which may call the namespace.
    const at = html.search(/<script|<\/head>|<body|$/i);
    return html.slice(0, at) + CLIENT + (made?.snippet ?? '') + html.slice(at);
  }

  async function vendorFile(path: string): Promise<string | undefined> {
    const name = path === config.base ? 'install.html' : path.slice(config.base.length);
    if (!/^(sdk\.js|(engine|dialog)-\w+\.js|snippet\.txt|install\.html)$/.test(name)) return;
    const made = await currentProject();
    return made && filesOf(made)[name];
  }

  server.middlewares.use((request, response, next) => {
    const { pathname } = new URL(request.url ?? '/', 'http://site');
    if (pathname === EVENTS_PATH) {
      listeners.add(response.writeHead(200, { 'content-type': 'text/event-stream' }));
      response.on('close', () => listeners.delete(response));
      return broadcast(error);
    }
    const isSite = /^localhost(:|$)/.test(`${request.headers.host ?? request.headers[':authority']}`);
    (isSite ? sitePage(pathname) : vendorFile(pathname)).then((text) => {
      if (text === undefined) return next();
      const type = `${TYPES[extname(pathname) || '.html']}; charset=utf-8`;
      response.writeHead(200, { 'content-type': type, 'cache-control': 'no-store' }).end(text);
    }, next);
  });

  watcher.on('all', (_event, file) => {
    // A definition that failed to build has no list of sources.
    const isOurs = project && (sources?.includes(file.replace(/\\/g, '/')) ?? true);
    if (isOurs) project = undefined;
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

  server.printUrls = () =>
    config.logger.info(
      `  Test site:   ${originAt('localhost')}/\n  Your files:  ${originAt('127.0.0.1')}${config.base}`,
    );
}
