// Readies a fresh clone: installs packages, builds, and with --browsers makes sure of Chromium. Needs only Node.
// --field installs the packages of test/field too.
import { execSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { findChromium, findOnPath, isRoot } from './chromium.js';

const run = (command, cwd) => execSync(command, { cwd, stdio: 'inherit' });
const modified = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name));

function ensureChromium() {
  if (findChromium()) return;
  const install = 'apt-get update && apt-get install -y --no-install-recommends chromium';
  if (isRoot && findOnPath('apt-get')) {
    console.log("No Chrome or Chromium found. Installing Debian's chromium.");
    run(`export DEBIAN_FRONTEND=noninteractive; ${install}`);
    return;
  }
  const line =
    { darwin: 'brew install --cask google-chrome', win32: 'winget install Google.Chrome' }[process.platform] ??
    `sudo sh -c '${install}'`;
  console.error(`No Chrome or Chromium found. Set CHROME_BIN, or run:\n\n  ${line}\n`);
  process.exit(1);
}

if (process.argv.includes('--browsers')) ensureChromium();
for (const folder of process.argv.includes('--field') ? ['.', 'test/field'] : ['.']) {
  if (modified(`${folder}/node_modules/.package-lock.json`) < modified(`${folder}/package-lock.json`))
    run('npm ci --include=dev --ignore-scripts', folder);
}

const sources = [
  ...filesIn('src'),
  ...filesIn('loader'),
  ...filesIn('tools'),
  'rollup.config.js',
  'tsconfig.json',
  'package-lock.json',
];
// The type declarations are written last.
if (sources.some((file) => modified(file) > modified('dist/index.d.cts'))) {
  console.log('Building dist/.');
  run('npm run --silent build');
}
