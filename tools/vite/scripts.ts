/*
 * Builds a vendor's scripts: a front, an engine and a dialog, each with only what the definition can use.
 *
 * A bundler shares whole modules between files, which would put much of the engine in the front. So each file is built by
 * itself, twice. The first time shows which of the library's declarations it uses. The second time it borrows those that
 * an earlier file has, and lends those that a later one needs.
 */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { InlineConfig, Plugin, ResolvedConfig, Rollup } from 'vite';

export const FRONT = 'sdk.js';

export const PACKAGE_ROOT = dirname(createRequire(import.meta.url).resolve('xdm-sdk/package.json'));

/** The library, as a definition's imports of ours and the front's own entry get it. */
export const LIBRARY = 'xdm-sdk:library';

/** The values for src/base/uses.ts that follow from the widgets. */
export function usesOf(widgets: Record<string, unknown>[], onReport: unknown): Record<string, boolean> {
  const some = (...keys: string[]): boolean => widgets.some((widget) => keys.some((key) => widget[key]));
  const displays = widgets.map(({ display }) => Object(display));
  const hasFunction = (widget: Record<string, unknown>): boolean => typeof widget.remote === 'function';
  return {
    USES_RPC: false,
    USES_OVERLAP: some('overlap'),
    USES_SHARE: some('share'),
    USES_SCROLL: some('allowScroll', 'allowViewport'),
    USES_HTML: some('html'),
    USES_REMOTE_FUNCTION: widgets.some(hasFunction),
    USES_SHADOW: some('shadow'),
    USES_OPTION_TYPES: some('options'),
    USES_REPORTS: !!onReport || some('onReport'),
    USES_LAZY: some('lazy'),
    USES_PRELOAD: some('preload'),
    USES_LAUNCHER: displays.some(({ mode }) => mode === 'launcher'),
    USES_ICON: displays.some(({ icon }) => icon),
    USES_REMEMBER: displays.some(({ remember }) => remember),
    USES_OVERLAYS: some('display'),
    USES_EARLY_FRAMES: widgets.some((widget) => widget.remote && !widget.display && !hasFunction(widget)),
  };
}

/** A page in a legacy charset would misread anything else. */
const toAscii = (code: string): string =>
  code.replace(/[^\n -~]/g, (unit) => (unit < ' ' ? unit : `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`));

/** Bundles modules that are given as text. Gives the chunks. */
export async function bundle(
  config: ResolvedConfig,
  modules: Record<string, string>,
  format: 'iife' | 'es',
  settings: InlineConfig['build'] = {},
  uses?: Record<string, unknown>,
): Promise<Rollup.OutputChunk[]> {
  const { build } = await import('vite');
  const { root } = config;
  const pathOf = (name: string): string => `${root}/.xdm-sdk/${name}.js`;
  const texts = new Map(Object.entries(modules).map(([name, text]) => [pathOf(name), text]));
  const virtual: Plugin = {
    name: 'xdm-sdk:virtual',
    enforce: 'pre',
    resolveId: (id) => [id.replace(/\\/g, '/'), pathOf(id.replace(/^xdm-sdk:/, ''))].find((path) => texts.has(path)),
    load: (id) => texts.get(id),
  };
  const entry = Object.fromEntries(
    Object.keys(modules).flatMap((name) => (/^(library|definition)$/.test(name) ? [] : [[name, pathOf(name)]])),
  );
  const results = await build({
    configFile: false,
    logLevel: 'silent',
    publicDir: false,
    root,
    define: uses,
    resolve: { alias: modules.library ? [{ find: /^xdm-sdk\/(lazy|display)$/, replacement: LIBRARY }] : [] },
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

/** A classic script has no `import.meta`. */
export const ownUrlAt = (base: string): Record<string, string> => ({ 'import.meta.url': JSON.stringify(base + FRONT) });

const digest = (text: string): Buffer => createHash('sha384').update(text).digest();

/** The library as one module. `lent` lists what `LENT` holds, and the names in `borrowed` come from there. */
function libraryWith(lent: string[], borrowed = lent): string {
  const declarations: [name: string, code: string][] = JSON.parse(
    readFileSync(join(PACKAGE_ROOT, 'dist/declarations.json'), 'utf8'),
  );
  const own = declarations.filter(([name]) => !borrowed.includes(name));
  const borrowing =
    borrowed === lent
      ? lent.map((name) => `const ${name} = /* @__PURE__ */ LENT();`).join('')
      : `const [${lent.map((name) => (borrowed.includes(name) ? name : ''))}] = LENT;`;
  return [
    borrowed.length ? borrowing : '',
    ...own.map(([, code]) => code),
    `export { ${declarations.map(([name]) => name)} };`,
  ].join('\n');
}

/** `front` and `definition` are the texts of those modules, and `base` is where the files are served. The front comes first. */
export async function buildScripts(
  config: ResolvedConfig,
  { front, definition }: Record<'front' | 'definition', string>,
  uses: Record<string, boolean>,
  base: string,
): Promise<Record<string, string>> {
  const entries = [
    ['front', front],
    ['engine', `export { builtEngine as default } from '${LIBRARY}';`],
    ...(uses.USES_OVERLAYS ? [['dialog', `export { createOverlay as default } from '${LIBRARY}';`]] : []),
  ] as [string, string][];
  const build = async (entry: string, library: string, minify: boolean | string): Promise<Rollup.OutputChunk> =>
    (
      await bundle(
        config,
        { entry, library, definition },
        'iife',
        { minify: minify as boolean },
        { ...uses, ...ownUrlAt(base) },
      )
    )[0] as Rollup.OutputChunk;

  const usedBy: string[][] = [];
  for (const [, entry] of entries) {
    const { modules } = await build(entry, libraryWith([...new Set(usedBy.flat())]), false);
    usedBy.push(
      Object.entries(modules).flatMap(([id, module]) =>
        id.endsWith('/.xdm-sdk/library.js') ? module.renderedExports : [],
      ),
    );
  }

  const lent: string[] = [];
  const chunks: Rollup.OutputChunk[] = [];
  for (const [at, [, entry]] of entries.entries()) {
    const used = usedBy[at] as string[];
    const lends = used.filter(
      (name) =>
        !lent.includes(name) &&
        usedBy
          .slice(at + 1)
          .flat()
          .includes(name),
    );
    const lending = `import * as ours from '${LIBRARY}'; LENT.push(${lends.map((name) => `ours.${name}`)});`;
    const library = libraryWith(
      lent,
      lent.filter((name) => used.includes(name)),
    );
    chunks.push(
      await build(
        `${entry}\n${lends.length ? lending : ''}`,
        library,
        config.command === 'build' && config.build.minify,
      ),
    );
    lent.push(...lends);
  }

  const [frontCode, ...lateCodes] = chunks.map(({ code }) => toAscii(code));
  const scripts: Record<string, string> = { [FRONT]: '' };
  const files: Record<string, object> = {};
  for (const [at, lateCode] of lateCodes.entries()) {
    const name = entries[at + 1]?.[0];
    const id = digest(lateCode).toString('hex').slice(0, 10);
    const code = `document.dispatchEvent(new CustomEvent("xdm:engine",{detail:{version:"${id}",start(LENT){${lateCode}\nreturn bundled}}}))`;
    scripts[`${name}-${id}.js`] = code;
    files[`${name}`] = { src: `${base}${name}-${id}.js`, integrity: `sha384-${digest(code).toString('base64')}`, id };
  }
  scripts[FRONT] = `((LATE_FILES,LENT)=>{${frontCode}\n})(${toAscii(JSON.stringify(files))},[])`;
  return scripts;
}
