import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { gzipSync } from 'node:zlib';
import { vendorFiles } from './files.js';

const base = `${JSON.parse(readFileSync('package.json', 'utf8')).config?.base}`.trim().replace(/\/*$/, '/');
if (!/^https?:\/\//i.test(base)) {
  console.error(`"config.base" in package.json must be a URL that starts with https://, not "${base}".`);
  process.exit(1);
}

const files = await vendorFiles(base, { minify: true });
rmSync('dist', { recursive: true, force: true });
for (const [name, contents] of files) {
  mkdirSync(dirname(`dist/${name}`), { recursive: true });
  writeFileSync(`dist/${name}`, contents);
  console.log(`${`dist/${name}`.padEnd(24)} ${(gzipSync(contents).length / 1000).toFixed(1).padStart(6)} kB gzipped`);
}

console.log(`\nServe dist/ at ${base}, and list your customers in src/sites.ts.`);
if (base.includes('example.com')) console.log('That URL is a stand-in: set "config.base" in package.json.');
