import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createSnippet } from '../loader/index';

// This runs from dist/.
const TEMPLATE = fileURLToPath(new URL('../tools/template', import.meta.url));

/** The command was right, but the files are not as it needs them. */
export class FileError extends Error {}

const DEPENDENCIES: Record<string, { dependencies?: object; devDependencies?: object }> = {
  plain: {},
  react: {
    dependencies: { react: '^19.2.0', 'react-dom': '^19.2.0' },
    devDependencies: { '@types/react': '^19.2.0', '@types/react-dom': '^19.2.0', '@vitejs/plugin-react': '^6.0.0' },
  },
};

const isFile = (path: string): boolean => !!statSync(path, { throwIfNoEntry: false })?.isFile();

/** What package.json says of `spec`. It must hold on a colleague's machine, so a tarball is copied into the project. */
function dependencyOn(spec: string, folder: string): { spec: string; tarball?: string } {
  const path = spec.startsWith('file://') ? fileURLToPath(spec) : spec.replace(/^file:/, '');
  if (isFile(path)) return { spec: `file:${basename(path)}`, tarball: path };
  if (existsSync(path)) return { spec: `file:${relative(folder, path).split(sep).join('/')}` };
  if (/\.(tgz|tar\.gz)$/.test(path) && !path.includes('://')) throw new FileError(`--from "${spec}" does not exist`);
  return { spec };
}

function manifestFor(folder: string, template: string, spec: string): string {
  const name = basename(resolve(folder))
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^a-z\d.-]+/g, '-')
    .replace(/^[.-]+/, '');
  const manifest = {
    name: name || 'widgets',
    version: '0.1.0',
    private: true,
    type: 'module',
    scripts: { start: 'vite', build: 'tsc && vite build' },
    dependencies: { ...DEPENDENCIES[template]?.dependencies, 'xdm-sdk': spec },
    devDependencies: { ...DEPENDENCIES[template]?.devDependencies, typescript: '^5.4.0 || ^6.0.0', vite: '^8.0.0' },
  };
  return `${JSON.stringify(manifest, null, 2)}\n`;
}

function readTemplate(part: string, namespace: string): [name: string, text: string][] {
  const folder = join(TEMPLATE, part);
  const names = (readdirSync(folder, { recursive: true }) as string[]).filter((name) => isFile(join(folder, name)));
  const rename = (word: string): string => (word === 'Acme' ? namespace : namespace.toLowerCase());
  // npm leaves a .gitignore out of a package.
  return names.map((name) => [
    name.replace(/^gitignore$/, '.gitignore'),
    readFileSync(join(folder, name), 'utf8').replace(/Acme|acme/g, rename),
  ]);
}

/** Writes a vendor's project. Gives what to do next. */
export function init(folder: string, typedNamespace: string, from: string, typedTemplate = 'plain'): string {
  const template = typedTemplate.trim().toLowerCase();
  if (!Object.keys(DEPENDENCIES).includes(template))
    throw new Error(`--template must be ${Object.keys(DEPENDENCIES).join(' or ')}, not "${typedTemplate}"`);
  const namespace = typedNamespace.trim();
  // Refuses what the project's own build would.
  createSnippet({ namespace, src: '/sdk.js' });
  const { spec, tarball } = dependencyOn(from.trim(), folder);
  if (existsSync(folder) && (!statSync(folder).isDirectory() || readdirSync(folder).some((name) => name !== '.git')))
    throw new FileError(`"${folder}" is there already and is not an empty folder; name a new one`);

  const files = ['common', template].flatMap((part) => readTemplate(part, namespace));
  files.push(['package.json', manifestFor(folder, template, spec)]);
  try {
    for (const [name, text] of files) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), text, { flag: 'wx' });
    }
    if (tarball) copyFileSync(tarball, join(folder, basename(tarball)));
  } catch (error) {
    throw new FileError(`cannot write to "${folder}": ${(error as Error).message}`);
  }
  return `Wrote ${namespace}'s project. Next:\n\n  cd ${/\s/.test(folder) ? `"${folder}"` : folder}\n  npm install\n  npm start`;
}
