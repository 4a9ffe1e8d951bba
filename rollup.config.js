import { execFile } from 'node:child_process';
import { readFileSync, readdirSync, rmSync } from 'node:fs';
import { promisify } from 'node:util';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import terser from '@rollup/plugin-terser';
import { transformSync } from 'esbuild';
import { dts } from 'rollup-plugin-dts';
import ts from 'typescript';
import { snippetSource } from './tools/minify-snippet.js';

const entries = {
  index: 'src/entries/index.ts',
  host: 'src/entries/host.ts',
  guest: 'src/entries/guest.ts',
  display: 'src/entries/display.ts',
  lazy: 'src/entries/lazy.ts',
  loader: 'src/entries/loader.ts',
  transports: 'src/entries/transports.ts',
  guard: 'src/extras/guard.ts',
  hub: 'src/entries/hub.ts',
  reflect: 'src/extras/reflect.ts',
  react: 'src/bindings/react/index.ts',
  vue: 'src/bindings/vue/index.ts',
  testing: 'src/entries/testing.ts',
  vite: 'src/entries/vite.ts',
};
const external = ['react', 'vue', 'vite', 'typescript', /^node:/];

// esbuild keeps the spaces in custom properties and in `var()`. Our sheets have no strings that could need theirs.
const minifyCss = (css) =>
  transformSync(css, { loader: 'css', minify: true }).code.replace(/([,:]) | (\/) |\n/g, '$1$2');

const cssAsText = {
  name: 'css-as-text',
  transform: (code, id) =>
    id.endsWith('.css') ? { code: `export default ${JSON.stringify(minifyCss(code))}`, map: { mappings: '' } } : null,
};

// Every build shares this plugin, so each file is stripped once.
const stripped = new Map();
const stripTypes = {
  name: 'strip-types',
  transform(source, fileName) {
    if (!fileName.endsWith('.ts')) return null;
    const compilerOptions = { target: 'ES2020', module: 'ESNext', verbatimModuleSyntax: true, sourceMap: true };
    if (!stripped.has(source)) stripped.set(source, ts.transpileModule(source, { fileName, compilerOptions }));
    const { outputText, sourceMapText } = stripped.get(source);
    return { code: outputText, map: sourceMapText };
  },
};

const compile = [nodeResolve({ extensions: ['.ts', '.js'] }), stripTypes, snippetSource(), cssAsText];

// src/base/uses.ts says what these do.
const whole = {
  name: 'whole',
  transform: (code, id) =>
    id.endsWith('uses.ts') ? { code: code.replace('LAYERS = true', 'LAYERS = false'), map: null } : null,
};
// The plugin deals the library out one declaration at a time, and gives the constants of uses.ts their values.
const asDeclarations = {
  name: 'as-declarations',
  transform: (code) => ({ code: code.replace(/^import .* from '.*\/uses';$/m, ''), map: null }),
  renderChunk(code) {
    const declarations = this.parse(code).body.filter(({ type }) => type !== 'ExportNamedDeclaration');
    const unnamed = declarations.find(
      (node) => node.declarations?.length > 1 || !(node.declarations?.[0] ?? node).id?.name,
    );
    if (unnamed)
      this.error(`Each statement of a module must declare one name: ${code.slice(unnamed.start, unnamed.end)}`);
    return JSON.stringify(
      declarations.map((node) => [(node.declarations?.[0] ?? node).id.name, code.slice(node.start, node.end)]),
    );
  },
};
const compileScript = [...compile, whole];

// tsc checks the types and writes the declarations in a process of its own, while the scripts are built.
const DECLARATIONS = '.build/types';
for (const folder of ['dist', DECLARATIONS]) rmSync(folder, { recursive: true, force: true });
const tsc = ['node_modules/typescript/bin/tsc', '--noEmit', 'false', '--declaration', '--emitDeclarationOnly'];
const typeErrors = promisify(execFile)(process.execPath, [...tsc, '--outDir', DECLARATIONS]).then(
  () => '',
  (error) => error.stdout || error.message,
);
const awaitDeclarations = {
  name: 'tsc',
  async options() {
    if (await typeErrors) throw new Error(await typeErrors);
  },
};
const declarationOf = ([name, file]) => [name, `${DECLARATIONS}/${file.replace(/ts$/, 'd.ts')}`];

// The plugin's libraries are bundled, so that a program for the browser installs nothing more. Their licences go along.
const libraries = () => [
  commonjs(),
  {
    name: 'licences',
    banner({ moduleIds }) {
      const folders = new Set(moduleIds.flatMap((id) => /^[^\0].*node_modules[\\/][^\\/]+/.exec(id) ?? []));
      const licenceIn = (folder) => readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
      return [...folders].map((folder) => `/*! ${readFileSync(`${folder}/${licenceIn(folder)}`)}*/`).join('\n');
    },
  },
];

const modules = (format, extension) => ({
  dir: 'dist',
  format,
  entryFileNames: `[name].${extension}`,
  chunkFileNames: ({ name }) => `chunks/${name.replace(/\.d$/, '')}.${extension}`,
  minifyInternalExports: false,
  // Bundlers warn of bare imports in a package that has no side effects.
  hoistTransitiveImports: false,
  sourcemap: !extension.startsWith('d.'),
  banner: ({ name }) =>
    name === 'cli' ? '#!/usr/bin/env node' : name === 'react' && !extension.startsWith('d.') ? "'use client';" : '',
});

// A page in a legacy charset would misread anything but ASCII.
const script = (file, options, { format = 'iife', ...output } = {}) => ({
  file: `dist/${file}`,
  format,
  sourcemap: true,
  plugins: [terser({ ecma: 2020, ...options, format: { ascii_only: true, ...options.format } })],
  ...output,
});
const READABLE = { compress: false, mangle: false, format: { beautify: true, indent_level: 2 } };
// Inlining functions that take arguments makes the gzipped files larger.
const MINIFIED = { compress: { passes: 3, inline: 1 }, keep_classnames: /^((Base)?Rpc|Peer|Socket|RpcError)$/ };

export default [
  {
    input: entries,
    external,
    plugins: [...compile, ...libraries()],
    output: [modules('es', 'js'), modules('cjs', 'cjs')],
  },
  { input: 'src/entries/built.ts', plugins: [...compile, asDeclarations], output: { file: 'dist/declarations.json' } },
  { input: { cli: 'tools/cli.ts' }, external, plugins: compile, output: modules('es', 'js') },
  {
    input: 'src/entries/scripts/xdm.ts',
    plugins: compileScript,
    output: [script('xdm.js', READABLE), script('xdm.min.js', MINIFIED)],
  },
  ...['host', 'guest', 'display', 'lazy', 'engine'].map((name) => ({
    input: `src/entries/scripts/${name}.ts`,
    plugins: compileScript,
    output: script(`xdm.${name}.min.js`, MINIFIED),
  })),
  { input: 'src/compat/easyxdm/library.ts', plugins: compileScript, output: script('easyXDM.min.js', MINIFIED) },
  {
    input: 'src/entries/scripts/library.ts',
    plugins: compileScript,
    output: script('xdm.umd.js', MINIFIED, { format: 'umd', name: 'xdm' }),
  },
  {
    input: Object.fromEntries(Object.entries(entries).map(declarationOf)),
    external: [...external, 'snippet:source', /\.css$/],
    plugins: [awaitDeclarations, dts()],
    output: [modules('es', 'd.ts'), modules('es', 'd.cts')],
  },
];
