// Small projects that the plugin builds, in this checkout's own scope, for the tests and the benchmarks.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build, createLogger } from 'vite';
import { xdmSdk } from 'xdm-sdk/vite';

/** A static page whose script has `config`, which is source text. */
export const staticGuest = (body, config = 'autoResize: true') => ({
  'widget.html': `<!doctype html><html><head><meta charset="utf-8"><link rel="icon" href="data:,"><script type="module" src="/widget.js"></script></head><body style="margin:0">${body}</body></html>`,
  'widget.js': `import { Rpc } from 'xdm-sdk/guest'; window.host = new Rpc({ acl: '*', ${config} });`,
});

/** A definition with these widgets, which are source text. */
export const definitionWith = (widgets) => ({
  'sdk.ts': `import { drawer, launcher, modal } from 'xdm-sdk/lazy'; export default { namespace: 'Acme', widgets: { ${widgets} } };`,
});

/** Gives the built `files` by name, and what the build `printed`. */
export async function buildProject(sources, base, config) {
  const root = resolve(`.build/project-${process.pid}`);
  const printed = [];
  rmSync(root, { recursive: true, force: true });
  mkdirSync(root, { recursive: true });
  for (const [name, text] of Object.entries(sources)) writeFileSync(`${root}/${name}`, text);
  const input = Object.keys(sources).flatMap((name) => (name.endsWith('.html') ? `${root}/${name}` : []));
  await build({
    root,
    base,
    configFile: false,
    logLevel: 'warn',
    customLogger: { ...createLogger('warn'), info: (text) => printed.push(text) },
    plugins: [xdmSdk({ definition: 'sdk.ts' })],
    build: { rollupOptions: { input } },
    ...config,
  });
  const names = readdirSync(`${root}/dist`, { recursive: true }).filter((name) => name.includes('.'));
  const files = Object.fromEntries(names.map((name) => [name, readFileSync(`${root}/dist/${name}`, 'utf8')]));
  rmSync(root, { recursive: true });
  return { files, printed: printed.join('\n') };
}
