/* What the plugin knows of a vendor's project: its definition, and the scripts that are made of it. */
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { runInThisContext } from 'node:vm';
import type { ResolvedConfig } from 'vite';
import { createSnippet } from '../../loader/index';
import { buildDefinition, type BuiltDefinition } from './definition';
import { buildScripts, bundle, FRONT, LIBRARY, ownUrlAt, usesOf } from './scripts';

/** As much of a widget's definition as the build reads. */
export interface Widget {
  remote?: string | URL | ((options: object) => string | URL);
  options?: Record<string, { name: string }>;
  events?: string[];
  display?: { mode: string };
  props?: { title?: string };
}

export interface Project extends Omit<BuiltDefinition, 'code'> {
  /** By name. The front comes first. */
  scripts: Record<string, string>;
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
  code: string,
  base: string,
): Promise<{ namespace: string; widgets?: Project['widgets']; onReport?: unknown }> {
  const reader = `import * as all from 'xdm-sdk:definition'; export default { ...all }.default;`;
  const [chunk] = await bundle(config, { reader, definition: code }, 'iife', {}, ownUrlAt(base));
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
  return definition;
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
  const { code, ...built } = await buildDefinition(config, file, base);
  const definition = await readDefinition(config, file, code, base);
  check(definition as never);
  const { namespace, widgets = {}, onReport } = definition;
  const snippet = createSnippet({ namespace, src: base + FRONT, cors: true });

  const front = `
    import { defineSdk } from ${JSON.stringify(LIBRARY)};
    import definition from 'xdm-sdk:definition';
    const fromBase = (url) => (${RESOLVE_URL})(url, ${JSON.stringify(base)});
    const widgets = {};
    for (const [name, widget] of Object.entries(definition.widgets ?? {})) {
      const remote = widget?.remote;
      widgets[name] = { ...widget, remote: typeof remote == 'function' ? (options) => fromBase(remote(options)) : fromBase(remote) };
    }
    defineSdk({ ...definition, widgets });`;
  // Only a browser can check a display's CSS, so in development the checks stay.
  const uses = { ...usesOf(Object.values(widgets) as never, onReport), USES_CHECKS: config.command === 'serve' };
  return {
    namespace,
    widgets,
    base,
    snippet,
    ...built,
    scripts: await buildScripts(config, { front, definition: code }, uses, base),
  };
}
