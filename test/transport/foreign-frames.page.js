// frameTransport against other people's implementations, across two sites.
import { expect } from 'chai';
import { build } from 'esbuild';
import { useSites } from '../support/pages.js';
import { until } from '../support/common.js';
import { examplesOf } from '../support/docs.js';

const OURS = `import { currentCall, Peer } from 'xdm-sdk'; import { frameTransport } from 'xdm-sdk/transports';`;
const MCP_HOST = `import { AppBridge, PostMessageTransport } from '@modelcontextprotocol/ext-apps/app-bridge';`;
const MCP_VIEW = `import { App } from '@modelcontextprotocol/ext-apps';`;

describe('frameTransport', () => {
  const sites = useSites();

  async function serveModule(path, contents) {
    const { outputFiles } = await build({
      stdin: { contents, loader: 'ts', resolveDir: 'test/field' },
      alias: { 'xdm-sdk': './dist/index.js', 'xdm-sdk/transports': './dist/transports.js' },
      external: ['ws'],
      bundle: true,
      format: 'esm',
      write: false,
    });
    sites.serve(`${path}.js`, outputFiles[0].text, { 'access-control-allow-origin': '*' });
    sites.serve(path, `<!doctype html><body style="height:99vh"><script type="module" src="${path}.js"></script>`);
    return `<body><script type="module" src="${path}.js"></script>`;
  }

  const addView = () => `const iframe = document.body.appendChild(Object.assign(document.createElement('iframe'),
    { src: '${sites.vendor}/view', sandbox: 'allow-scripts' }));`;

  const mcpHost = () => `${MCP_HOST} ${addView()}
    window.log = [];
    const bridge = (window.bridge = new AppBridge(null, { name: 'chat', version: '1' }, { serverTools: {} }));
    bridge.oninitialized = () => bridge.sendToolInput({ arguments: { city: 'Oslo' } });
    bridge.oncalltool = ({ name, arguments: args }, { mcpReq: { signal } }) => name === 'slow'
      ? new Promise(() => (log.push('started'), signal.addEventListener('abort', () => log.push('cancelled'))))
      : { content: [{ type: 'text', text: name + ' for ' + args.days }] };
    await bridge.connect(new PostMessageTransport(iframe.contentWindow, iframe.contentWindow));`;

  async function openView(host, view) {
    await serveModule('/view', view);
    const page = await sites.open(await serveModule('/host', host));
    return [page, await until(() => page.frames().find((frame) => frame.url().endsWith('/view')))];
  }

  it("runs the manual's view under a real MCP Apps host", async () => {
    const { code } = examplesOf('docs/transports.md').find((example) => example.code.includes('ui/initialize'));
    const [page, view] = await openView(mcpHost(), `${code}; window.chat = chat;`);
    await view.getByText('Weather in Oslo').click();
    await view.getByText('forecast for 3').waitFor();
    expect(await page.evaluate('bridge.teardownResource({})')).to.eql({});

    await view.evaluate(
      `stop = new AbortController(); void chat.call('tools/call', { name: 'slow' }, { signal: stop.signal }).catch(() => {})`,
    );
    await page.waitForFunction('log.length');
    await view.evaluate('stop.abort()');
    await page.waitForFunction('log[1] === "cancelled"');
    expect(await view.evaluate('chat.remote.ping()')).to.eql({});
    expect(page.noise).to.eql([]);
  });

  it('hosts a real MCP Apps view', async () => {
    const host = `${OURS} ${addView()}
      window.log = [];
      window.view = new Peer(frameTransport({ window: iframe.contentWindow, origins: 'null' }), { methods: {
        'ui/initialize': ({ protocolVersion }) => ({ protocolVersion, hostInfo: { name: 'chat', version: '1' },
          hostCapabilities: { serverTools: {} }, hostContext: { theme: 'dark' } }),
        'ui/notifications/initialized': () => view.notify('ui/notifications/tool-input', { arguments: { city: 'Oslo' } }),
        'ui/open-link': ({ url }) => void log.push(url),
        'tools/call'({ name }) {
          const { signal } = currentCall();
          if (name === 'broken') throw new Error('No forecast');
          log.push('started');
          return new Promise((resolve) => signal.addEventListener('abort', () => resolve(void log.push('cancelled'))));
        },
      } });`;
    const [page, view] = await openView(
      host,
      `${MCP_VIEW} const app = (window.app = new App({ name: 'weather', version: '1' }));
      app.ontoolinput = (input) => (document.body.textContent = input.arguments.city + ' ' + app.getHostContext().theme);
      app.onteardown = () => ({ saved: true });
      await app.connect();`,
    );
    await view.getByText('Oslo dark').waitFor();
    expect(await view.evaluate(`app.openLink({ url: 'https://a.example/' })`)).to.eql({});
    expect(await view.evaluate(`app.callServerTool({ name: 'broken' }).catch(String)`)).to.contain('No forecast');
    await view.evaluate(
      `stop = new AbortController(); void app.callServerTool({ name: 'slow' }, { signal: stop.signal }).catch(() => {})`,
    );
    await page.waitForFunction('log.length === 2');
    await view.evaluate('stop.abort()');
    await page.waitForFunction('log[2] === "cancelled"');
    expect(await page.evaluate(`view.call('ui/resource-teardown', {})`)).to.eql({ saved: true });
    expect(page.noise).to.eql([]);
  });

  it('answers an MCP Apps view whatever a handler returns, but not once it has cancelled', async () => {
    const host = `${OURS} ${addView()}
      window.log = [];
      new Peer(frameTransport({ window: iframe.contentWindow, origins: 'null' }), { methods: {
        'ui/initialize': ({ protocolVersion }) => ({ protocolVersion, hostInfo: { name: 'chat', version: '1' },
          hostCapabilities: { serverTools: {} }, hostContext: {} }),
        'ui/open-link': ({ url }) => (url.includes('null') ? null : true),
        'tools/call': () => new Promise((resolve) => {
          log.push('started');
          currentCall().signal.addEventListener('abort', () => resolve({ content: [], isLate: log.push('cancelled') }));
        }),
      } });`;
    const [page, view] = await openView(
      host,
      `${MCP_VIEW} window.heard = []; addEventListener('message', ({ data }) => heard.push(JSON.stringify(data)));
      const app = new App({ name: 'weather', version: '1' });
      await app.connect();
      window.app = app;`,
    );
    await view.waitForFunction('window.app');
    await view.evaluate(
      `stop = new AbortController(); void app.callServerTool({ name: 'slow' }, { signal: stop.signal }).catch(() => {})`,
    );
    await page.waitForFunction('log.length');
    await view.evaluate('stop.abort()');
    await page.waitForFunction('log.length === 2');
    const openLink = (path) =>
      view.evaluate(`app.openLink({ url: 'https://a.example/${path}' }, { timeout: 9000 }).catch(String)`);
    expect(await openLink('null')).to.eql({});
    expect(await openLink('true')).to.contain('must be an object');
    expect(await view.evaluate('heard.join()')).not.to.contain('isLate');
  });

  it("serves OpenRPC's client: by position, by name, with no answer, and with an error", async () => {
    const [page] = await openView(
      `import { Client, PostMessageIframeTransport, RequestManager } from '@open-rpc/client-js';
      window.client = new Client(new RequestManager([new PostMessageIframeTransport('${sites.vendor}/view')]));`,
      `${OURS} const notes = [];
      new Peer(frameTransport({ window: parent, origins: 'http://*.test:*' }), { methods: {
        add: (a, b) => a + b, greet: ({ name }) => name + ' at ' + currentCall().origin, note: (text) => notes.push(text), notes: () => notes,
      } });`,
    );
    const outcomes = await page.evaluate(async () => {
      const { client } = window;
      const ask = (method, params) => client.request({ method, params }).catch((error) => error.code);
      const singles = [await ask('add', [1, 2]), await ask('greet', { name: 'Ada' }), await ask('missing', [])];
      await client.notify({ method: 'note', params: ['seen'] });
      return [...singles, await ask('notes', [])];
    });
    expect(outcomes).to.eql([3, `Ada at ${sites.shop}`, -32601, ['seen']]);
  });
});
