/* What the plugin knows of a vendor's project: its definition, and the scripts that are made of it. */
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { runInThisContext } from 'node:vm';
import type { InlineConfig, Plugin, ResolvedConfig, Rollup } from 'vite';
import { createSnippet } from '../../loader/index';

/** As much of a widget's definition as the build reads. */
export interface Widget {
  remote?: string | URL | ((options: object) => string | URL);
  options?: Record<string, { name: string }>;
  events?: string[];
  display?: { mode: string };
  props?: { title?: string };
}

export interface Project {
  namespace: string;
  widgets: Record<string, Widget>;
  /** Where the vendor's files are served, with a slash at the end. */
  base: string;
  snippet: string;
  /** The front and the engine, by file name. */
  scripts: Record<string, string>;
  /** The modules that the front is made of. */
  sources: string[];
}

export type CheckDefinition = (definition: never) => void;

export const FRONT = 'sdk.js';

export const PACKAGE_ROOT = dirname(createRequire(import.meta.url).resolve('xdm-sdk/package.json'));

/** A page in a legacy charset would misread anything else. */
const toAscii = (code: string): string =>
  code.replace(/[^\n -~]/g, (unit) => (unit < ' ' ? unit : `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`));

/** Vite's own meaning of a path from the root is a path from the base. */
const RESOLVE_URL = `(url, base) => (typeof url == 'string' && url.trim() ? new URL(url.trim().replace(/^\\/(?!\\/)/, ''), base).href : url)`;

/** Bundles modules that are given as text, as the vendor's config would. Gives the chunks. */
export async function bundle(
  config: ResolvedConfig,
  modules: Record<string, string>,
  format: 'iife' | 'es',
  settings: InlineConfig['build'] = {},
): Promise<Rollup.OutputChunk[]> {
  const { build } = await import('vite');
  const { root, mode, envDir, envPrefix, define } = config;
  const pathOf = (name: string): string => `${root}/.xdm-sdk/${name}.js`;
  const texts = new Map(Object.entries(modules).map(([name, text]) => [pathOf(name), text]));
  const virtual: Plugin = {
    name: 'xdm-sdk:virtual',
    enforce: 'pre',
    resolveId: (id) => [id.replace(/\\/g, '/'), pathOf(id.replace(/^xdm-sdk:/, ''))].find((path) => texts.has(path)),
    load: (id) => texts.get(id),
  };
  const entry = Object.fromEntries(Object.keys(modules).map((name) => [name, pathOf(name)]));
  const results = await build({
    configFile: false,
    logLevel: 'silent',
    publicDir: false,
    root,
    mode,
    envDir,
    envPrefix,
    define: { 'process.env.NODE_ENV': JSON.stringify(config.isProduction ? 'production' : 'development'), ...define },
    resolve: { alias: config.resolve.alias },
    plugins: [virtual],
    build: {
      write: false,
      minify: false,
      target: 'es2020',
      lib: { entry, name: 'bundled', formats: [format], fileName: (_format, name) => `${name}.js` },
      ...settings,
    },
  });
  const [{ output }] = [results].flat() as [Rollup.RollupOutput];
  return output.filter((file) => file.type === 'chunk');
}

async function readDefinition(
  config: ResolvedConfig,
  file: string,
  check: CheckDefinition,
): Promise<Pick<Project, 'namespace' | 'widgets'>> {
  const reader = `import * as all from ${JSON.stringify(file)}; export default { ...all }.default;`;
  const [chunk] = await bundle(config, { reader }, 'iife');
  let definition;
  try {
    definition = runInThisContext(`(() => { ${chunk?.code}; return bundled; })()`);
  } catch (error) {
    const hint =
      error instanceof ReferenceError ? ' The build runs it in Node, so use the page only inside functions.' : '';
    const message = `${file} threw: ${(error as Error).message.replace(/\.?$/, '.')}${hint}`;
    throw Object.assign(new Error(message), { cause: error });
  }
  if (typeof definition !== 'object')
    throw new Error(`${file} must have the definition as its default export: export default { namespace, widgets }.`);
  check(definition as never);
  return { namespace: definition.namespace, widgets: definition.widgets ?? {} };
}

/** Builds the vendor's scripts for serving at `base`. */
export async function readProject(
  config: ResolvedConfig,
  definitionPath: string,
  base: string,
  check: CheckDefinition,
): Promise<Project> {
  const file = resolve(config.root, definitionPath);
  if (!existsSync(file)) throw new Error(`There is no ${file}. Write it, or name yours in the plugin's "definition".`);
  const { namespace, widgets } = await readDefinition(config, file, check);
  const snippet = createSnippet({ namespace, src: base + FRONT });

  const engineCode = readFileSync(join(PACKAGE_ROOT, 'dist/xdm.engine.min.js'), 'utf8').replace(
    /\/\/# sourceMappingURL.*\s*$/,
    '',
  );
  const hash = createHash('sha384').update(engineCode).digest();
  const engineName = `engine-${hash.toString('hex').slice(0, 10)}.js`;
  const engine = { src: base + engineName, integrity: `sha384-${hash.toString('base64')}` };
  const front = `
    import { defineSdk } from 'xdm-sdk/lazy';
    import definition from ${JSON.stringify(file)};
    const fromBase = (url) => (${RESOLVE_URL})(url, ${JSON.stringify(base)});
    const widgets = {};
    for (const [name, widget] of Object.entries(definition.widgets ?? {})) {
      const remote = widget?.remote;
      widgets[name] = { ...widget, remote: typeof remote == 'function' ? (options) => fromBase(remote(options)) : fromBase(remote) };
    }
    defineSdk({ ...definition, widgets, engine: ${JSON.stringify(engine)} });`;
  const [chunk] = await bundle(config, { front }, 'iife', {
    minify: config.command === 'build' && config.build.minify,
  });
  const { code, moduleIds } = chunk as Rollup.OutputChunk;
  return {
    namespace,
    widgets,
    base,
    snippet,
    scripts: { [FRONT]: toAscii(code), [engineName]: engineCode },
    sources: moduleIds,
  };
}
