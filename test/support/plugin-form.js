// What the plugin builds, in a form that any suite can use: a front that sets `xdm`, and a guest's modules.
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { buildProject, staticGuest } from './plugin-project.js';

const BASE = 'https://built.test/built/';
// Milliseconds by which each late file is held back.
const DELAY = 1000;

// Its own widgets use everything, so that nothing is left out. It lends the library to the test's own definition.
const DEFINITION = `import { defineSdk, drawer, launcher, modal, RpcError, version } from 'xdm-sdk/lazy';
const library = { defineSdk, drawer, launcher, modal, RpcError, version };
const isInBuild = typeof window != 'object';
if (!isInBuild) window.xdm = { ...library, noConflict: () => (delete window.xdm, library) };
export default { namespace: 'Unused', widgets: isInBuild ? {
  inline: { remote: 'widget.html', overlap: true, share: { url: true }, allowScroll: true, shadow: true, lazy: 'visible', options: {} },
  written: { html: 'Hello' },
  chat: { remote: () => 'widget.html', preload: 'idle', display: launcher({ icon: 'M0 0', remember: true }) },
} : {} };`;

async function buildFiles() {
  const cache = `.build/plugin-form-${statSync('dist/declarations.json').mtimeMs}.json`;
  if (existsSync(cache)) return JSON.parse(readFileSync(cache, 'utf8'));
  const { files } = await buildProject({ ...staticGuest(''), 'sdk.ts': DEFINITION }, BASE);
  // The tests' ports are not known yet, so the addresses become relative to the script that has them.
  for (const name of ['sdk.js', 'widget.html']) files[name] = files[name].replaceAll(BASE, '/built/');
  writeFileSync(cache, JSON.stringify(files));
  return files;
}

export async function pluginForm() {
  const files = await buildFiles();
  return {
    front: `${files['sdk.js']};`,
    /** The script of a guest with `autoResize`. */
    guest: /src="([^"]+)"/.exec(files['widget.html'])[1],
    /** Serves its files, and each late one after a delay. */
    serve({ serve, server: { routes } }) {
      for (const [name, text] of Object.entries(files)) {
        serve(`/built/${name}`, text);
        const respond = routes.get(`/built/${name}`);
        if (/(engine|dialog|layers)-/.test(name))
          routes.set(`/built/${name}`, (response) => setTimeout(respond, DELAY, response));
      }
    },
  };
}
