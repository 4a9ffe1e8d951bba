import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const FOLDER = 'bench/rivals';

/** The text of a script that only the benchmark uses. They are installed on first use. */
export function rivalScript(path) {
  if (!existsSync(`${FOLDER}/node_modules`)) execSync('npm ci --include=dev --ignore-scripts', { cwd: FOLDER });
  return readFileSync(`${FOLDER}/node_modules/${path}`, 'utf8');
}
