import { execSync } from 'node:child_process';
import { tmpdir } from 'node:os';
import {
  cpSync,
  mkdtempSync,
  rmSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createSnippet } from '../loader/index';
import { componentName } from './vite/names';

// This runs from dist/.
const ROOT = fileURLToPath(new URL('..', import.meta.url));
const TEMPLATE = join(ROOT, 'tools/template');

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

/** Packs this copy of the library into `scratch`. It goes without its scripts, which npm would run. */
function packSelf(scratch: string): string {
  const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  for (const name of [...manifest.files, 'README.md'])
    cpSync(join(ROOT, name), join(scratch, name), { recursive: true });
  writeFileSync(
    join(scratch, 'package.json'),
    JSON.stringify({ ...manifest, scripts: undefined, devDependencies: undefined }, null, 2),
  );
  try {
    execSync('npm pack --offline', { cwd: scratch, stdio: 'pipe' });
  } catch (error) {
    throw new FileError(`cannot pack xdm-sdk: ${(error as Error).message}`);
  }
  return join(scratch, `${manifest.name}-${manifest.version}.tgz`);
}

/** What package.json says of `spec`. It must hold on a colleague's machine, so a tarball is copied into the project. */
function dependencyOn(spec: string, folder: string): { spec: string; tarball?: string } {
  const path = spec.startsWith('file://') ? fileURLToPath(spec) : spec.replace(/^file:/, '');
  if (isFile(path)) return { spec: `file:${basename(path)}`, tarball: path };
  if (path && existsSync(path)) return { spec: `file:${relative(folder, path).split(sep).join('/')}` };
  if (/\.(tgz|tar\.gz)$/.test(path) && !path.includes('://')) throw new FileError(`--from "${spec}" does not exist`);
  if (!/[:/]/.test(spec) || /^npm:xdm-sdk(@|$)/.test(spec))
    throw new Error(
      `--from must be a tarball, a folder or a git URL, not "${spec}": the name xdm-sdk on npm is not ours`,
    );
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
    scripts: { start: 'vite', test: 'vitest run', build: 'tsc && vite build' },
    dependencies: { ...DEPENDENCIES[template]?.dependencies, 'xdm-sdk': spec },
    devDependencies: {
      ...DEPENDENCIES[template]?.devDependencies,
      jsdom: '^26.1.0',
      typescript: '^5.4.0 || ^6.0.0',
      vite: '^8.0.0',
      vitest: '^4.1.0',
    },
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

function writeProject(folder: string, files: [name: string, text: string][], tarball?: string): void {
  try {
    for (const [name, text] of files) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), text, { flag: 'wx' });
    }
    if (tarball) copyFileSync(tarball, join(folder, basename(tarball)));
  } catch (error) {
    throw new FileError(`cannot write to "${folder}": ${(error as Error).message}`);
  }
}

/** Writes a vendor's project. Gives what to do next. */
export function init(
  folder: string,
  typedNamespace = componentName(basename(resolve(folder)).normalize('NFD').replace(/\p{M}/gu, '')),
  from?: string,
  typedTemplate = 'plain',
): string {
  const template = typedTemplate.trim().toLowerCase();
  if (!Object.keys(DEPENDENCIES).includes(template))
    throw new Error(`--template must be ${Object.keys(DEPENDENCIES).join(' or ')}, not "${typedTemplate}"`);
  const namespace = typedNamespace.trim();
  // Refuses what the project's own build would.
  createSnippet({ namespace, src: '/sdk.js' });
  if (existsSync(folder) && (!statSync(folder).isDirectory() || readdirSync(folder).some((name) => name !== '.git')))
    throw new FileError(`"${folder}" is there already and is not an empty folder; name a new one`);

  const scratch = mkdtempSync(join(tmpdir(), 'xdm-sdk-'));
  try {
    const { spec, tarball } = dependencyOn(from?.trim() ?? packSelf(scratch), folder);
    const files = ['common', template].flatMap((part) => readTemplate(part, namespace));
    writeProject(folder, [...files, ['package.json', manifestFor(folder, template, spec)]], tarball);
  } finally {
    rmSync(scratch, { recursive: true });
  }
  return `Wrote ${namespace}'s project. Next:\n\n  cd ${/\s/.test(folder) ? `"${folder}"` : folder}\n  npm install\n  npm start`;
}
