import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundle } from './bundle.js';

export const SOURCE = 'test/fixtures/extension';

/** Writes the test extension, unpacked, into `folder`. */
export async function buildExtension(folder) {
  const write = (name, text) => writeFileSync(join(folder, name), text);
  const html = (...scripts) =>
    `<!doctype html><meta charset="utf-8"><body><div id="mocha"></div>${scripts.map((name) => `<script src="${name}.js"></script>`).join('')}`;
  for (const name of ['background.js', 'content.js', 'panel.js', 'contract-page.js'])
    write(name, await bundle(`${SOURCE}/${name}`));
  copyFileSync(`${SOURCE}/manifest.json`, join(folder, 'manifest.json'));
  copyFileSync('node_modules/mocha/mocha.js', join(folder, 'mocha.js'));
  write('setup.js', 'mocha.setup({ ui: "bdd", timeout: 30000 })');
  write('contract.html', html('mocha', 'setup', 'contract-page'));
  write('panel.html', html('panel'));
}
