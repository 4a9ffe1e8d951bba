import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createSnippet } from './index';

// This runs from dist/.
const TEMPLATE = fileURLToPath(new URL('../loader/template', import.meta.url));

/** The command was right, but the files are not as it needs them. */
export class FileError extends Error {}

function manifestFor(folder: string, spec: string): string {
  const name = basename(resolve(folder))
    .toLowerCase()
    .replace(/[^a-z\d.-]+/g, '-')
    .replace(/^[.-]+/, '');
  const manifest = {
    name: name || 'widgets',
    private: true,
    type: 'module',
    scripts: { start: 'node scripts/start.js', build: 'tsc && node scripts/build.js' },
    config: { base: 'https://cdn.example.com/' },
    // A path is meant from here, and npm would read it from the new folder.
    dependencies: { 'xdm-sdk': existsSync(spec) ? `file:${resolve(spec)}` : spec },
    devDependencies: { esbuild: '>=0.25.0 <1', typescript: '^5.4.0 || ^6.0.0' },
  };
  return `${JSON.stringify(manifest, null, 2)}\n`;
}

function readTemplate(namespace: string): [name: string, text: string][] {
  const names = (readdirSync(TEMPLATE, { recursive: true }) as string[]).filter((name) =>
    statSync(join(TEMPLATE, name)).isFile(),
  );
  const rename = (word: string): string => (word === 'Acme' ? namespace : namespace.toLowerCase());
  // npm leaves a .gitignore out of a package.
  return names.map((name) => [
    name.replace(/^gitignore$/, '.gitignore'),
    readFileSync(join(TEMPLATE, name), 'utf8').replace(/Acme|acme/g, rename),
  ]);
}

/** Writes a vendor's project. Gives what to do next. */
export function init(folder: string, typedNamespace: string, spec: string): string {
  const namespace = typedNamespace.trim();
  // Refuses what the project's own build would.
  createSnippet({ namespace, src: '/sdk.js' });
  if (/\.tgz$/.test(spec) && !spec.includes(':') && !existsSync(spec))
    throw new FileError(`--from "${spec}" does not exist`);
  if (existsSync(folder) && (!statSync(folder).isDirectory() || readdirSync(folder).some((name) => name !== '.git')))
    throw new FileError(`"${folder}" is there already and is not an empty folder; name a new one`);

  try {
    for (const [name, text] of [...readTemplate(namespace), ['package.json', manifestFor(folder, spec)] as const]) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), text, { flag: 'wx' });
    }
  } catch (error) {
    throw new FileError(`cannot write to "${folder}": ${(error as Error).message}`);
  }
  return `Wrote ${namespace}'s project. Next:\n\n  cd ${/\s/.test(folder) ? `"${folder}"` : folder}\n  npm install\n  npm start`;
}
