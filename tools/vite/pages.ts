/* Which of a project's pages are published, when Vite's `input` does not say. */
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import ignore from 'ignore';

const NOT_GUESTS = /^(\..*|node_modules|public|site|coverage|dist(-.*)?)$/;

/** A copy of a project, as in a container's build, has its `.gitignore` files and may have no git. */
function pagesBelow(folder: string, outDir: string): string[] {
  const file = join(folder, '.gitignore');
  const rules = ignore().add(existsSync(file) ? readFileSync(file, 'utf8') : '');
  return readdirSync(folder, { withFileTypes: true })
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (!entry.isDirectory()) return path.endsWith('.html') ? path : [];
      return NOT_GUESTS.test(entry.name) || path === outDir ? [] : pagesBelow(path, outDir);
    })
    .filter((path) => !rules.ignores(relative(folder, path)));
}

/** Every page of the project, but the test site's and those that git ignores. */
export function guestsIn(root: string, outDir: string): string[] {
  const pages = pagesBelow(root, outDir);
  // Git also knows the rules above the project, and the user's own.
  const { stdout } = spawnSync('git', ['check-ignore', '--stdin', '-z'], {
    cwd: root,
    input: [root, ...pages].join('\0'),
  });
  const ignored = `${stdout}`.split('\0');
  // A project in an ignored folder is no part of the repository around it.
  return ignored.includes(root) ? pages : pages.filter((path) => !ignored.includes(path));
}
