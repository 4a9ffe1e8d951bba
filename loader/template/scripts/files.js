import { readdirSync, readFileSync, statSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { build } from 'esbuild';
import { createSnippet } from 'xdm-sdk/loader';

const escapeHtml = (text) => text.replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`);
const snippetFor = (base) => createSnippet({ namespace: 'Acme', src: `${base}sdk.js` });
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true }).filter((name) => statSync(`${folder}/${name}`).isFile());

/** A page of site/, with the snippet and the base URL filled in. */
export function sitePage(name, base) {
  return readFileSync(`site/${name}`, 'utf8')
    .replace('<!-- snippet -->', () => snippetFor(base))
    .replaceAll('{{snippet}}', () => escapeHtml(snippetFor(base)))
    .replaceAll('{{base}}', () => escapeHtml(base));
}

/** All that is to be served at `base`, as a map of paths to contents. */
export async function vendorFiles(base, { minify }) {
  const widgets = readdirSync('src/widgets').filter((name) => /\.tsx?$/.test(name));
  const { outputFiles } = await build({
    entryPoints: ['src/sdk.ts', ...widgets.map((name) => `src/widgets/${name}`)],
    entryNames: '[name]',
    outdir: 'dist',
    bundle: true,
    target: 'es2020',
    minify,
    sourcemap: minify ? false : 'inline',
    write: false,
  });
  return new Map([
    ...filesIn('public').map((name) => [name.replaceAll(sep, '/'), readFileSync(`public/${name}`)]),
    ...outputFiles.map(({ path, contents }) => [relative('dist', path), contents]),
    ['snippet.txt', `${snippetFor(base)}\n`],
    ['install.html', sitePage('install.html', base)],
  ]);
}
