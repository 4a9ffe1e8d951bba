import { execFile, execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

/** Gives what the command printed. A failure's message has that too. */
export async function run(cwd, command, ...args) {
  const env = { ...process.env, NEXT_TELEMETRY_DISABLED: '1', NO_COLOR: '1' };
  try {
    return (await promisify(execFile)(command, args, { cwd, env })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

export const install = (folder, ...args) => run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', ...args);

/** Gives a suite a scratch folder outside the checkout, with the packed package, and a way to run `init` there. */
export function useScratch() {
  const scratch = {
    async init(name, ...args) {
      const folder = join(scratch.folder, name);
      await run(scratch.folder, 'node', scratch.cli, 'init', name, ...args);
      return projectIn(folder);
    },
  };
  before(() => {
    scratch.folder = mkdtempSync(join(tmpdir(), 'xdm-'));
    execFileSync('npm', ['pack', '--ignore-scripts', '--pack-destination', scratch.folder], { stdio: 'pipe' });
    scratch.tarball = join(scratch.folder, readdirSync(scratch.folder)[0]);
    execFileSync('tar', ['-xf', scratch.tarball], { cwd: scratch.folder });
    scratch.cli = join(scratch.folder, 'package/dist/cli.js');
  });
  after(() => rmSync(scratch.folder, { recursive: true }));
  return scratch;
}

export function projectIn(folder) {
  const read = (file) => readFileSync(join(folder, file), 'utf8');
  const write = (file, text) => writeFileSync(join(folder, file), text);
  return {
    folder,
    read,
    write,
    /** Returns the undo. */
    edit(file, from, to) {
      const before = read(file);
      if (!before.includes(from)) throw new Error(`${file} lacks ${from}`);
      write(
        file,
        before.replace(from, () => to),
      );
      return () => write(file, before);
    },
    build: () => run(folder, 'npm', 'run', 'build'),
    /** Serves its dist/ under `path`, on every test site. */
    upload(sites, path) {
      for (const name of readdirSync(join(folder, 'dist'), { recursive: true })) {
        if (statSync(join(folder, 'dist', name)).isFile())
          sites.serve(`${path}/${name}`, read(`dist/${name}`), name.endsWith('.css') && { 'content-type': 'text/css' });
      }
    },
  };
}
