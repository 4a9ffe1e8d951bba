// The scripts that the plugin builds for a few usual projects, as files for the size check.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { buildProject, definitionWith, staticGuest } from '../test/support/plugin-project.js';

const FOLDER = resolve('.build/sizes');
const template = (name) => readFileSync(`tools/template/common/src/${name}`, 'utf8');
const PROJECTS = {
  inline: definitionWith(`it: { remote: 'widget.html' }`),
  launcher: definitionWith(`it: { remote: 'widget.html', display: launcher() }`),
  scaffold: {
    'sdk.ts': template('sdk.ts').replace(/'\w+\.html'/g, "'widget.html'"),
    'contracts.ts': template('contracts.ts'),
  },
};

rmSync(FOLDER, { recursive: true, force: true });
for (const [project, sources] of Object.entries(PROJECTS)) {
  const { files } = await buildProject({ ...staticGuest('<p>Hello'), ...sources }, 'https://cdn.acme.example/');
  mkdirSync(FOLDER, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(`${FOLDER}/${project}-${basename(name)}`, text);
}

/** The paths of a project's scripts, each given by the start of its name. */
export const builtScripts = (project, ...starts) =>
  readdirSync(FOLDER)
    .filter((name) => name.endsWith('.js') && starts.some((start) => name.startsWith(`${project}-${start}`)))
    .map((name) => `${FOLDER}/${name}`);
