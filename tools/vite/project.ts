/* What the plugin knows of a vendor's project: its definition, and the scripts that are made of it. */
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { runInThisContext } from 'node:vm';
import type { ResolvedConfig } from 'vite';
import { createSnippet } from '../../loader/index';
import { buildScripts, bundle, FRONT, LIBRARY, usesOf, type Scripts } from './scripts';

/** As much of a widget's definition as the build reads. */
export interface Widget {
  remote?: string | URL | ((options: object) => string | URL);
  options?: Record<string, { name: string }>;
  events?: string[];
  display?: { mode: string };
  props?: { title?: string };
}

export interface Project extends Scripts {
  namespace: string;
  widgets: Record<string, Widget>;
  /** Where the vendor's files are served, with a slash at the end. */
  base: string;
  snippet: string;
}

export type CheckDefinition = (definition: never) => void;

/** Vite's own meaning of a path from the root is a path from the base. */
const RESOLVE_URL = `(url, base) => (typeof url == 'string' && url.trim() ? new URL(url.trim().replace(/^\\/(?!\\/)/, ''), base).href : url)`;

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

  const front = `
    import { defineSdk } from ${JSON.stringify(LIBRARY)};
    import definition from ${JSON.stringify(file)};
    const fromBase = (url) => (${RESOLVE_URL})(url, ${JSON.stringify(base)});
    const widgets = {};
    for (const [name, widget] of Object.entries(definition.widgets ?? {})) {
      const remote = widget?.remote;
      widgets[name] = { ...widget, remote: typeof remote == 'function' ? (options) => fromBase(remote(options)) : fromBase(remote) };
    }
    defineSdk({ ...definition, widgets });`;
  // Only a browser can check a display's CSS, so in development the checks stay.
  const uses = { ...usesOf(Object.values(widgets) as never), USES_CHECKS: config.command === 'serve' };
  return { namespace, widgets, base, snippet, ...(await buildScripts(config, front, uses, base)) };
}
