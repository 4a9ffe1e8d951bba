// npm test [-- subject… | --all | --rest]. docs/contributing.md says what each runs.
import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { filesOfKind, SUBJECTS } from './support/files.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { all: { type: 'boolean' }, rest: { type: 'boolean' } },
});
const unknown = positionals.find((name) => !SUBJECTS.includes(name));
if (unknown) throw new Error(`There is no subject "${unknown}". They are: ${SUBJECTS.join(', ')}.`);
const subjects = positionals.length ? positionals : SUBJECTS;
const isEverywhere = values.all || values.rest;
const isQuickOnly = !isEverywhere && !positionals.length;

execFileSync(process.execPath, ['test/support/setup.js', '--browsers', ...(isQuickOnly ? [] : ['--field'])], {
  stdio: 'inherit',
});
const { default: concurrently } = await import('concurrently');
const { PAIRINGS } = await import('./support/pairings.js');

// The suites for what a site does, which run again on what the plugin builds. That has the lazy form's front.
const IN_PLUGIN_FORM = /\/(sdk|site-owner|containers|options|overlay.*|opening-itself|real-sites|visit|context)\.page/;

// Lines of a failed job's output that are repeated at the end.
const EXCERPT = 16;

const filesOf = (kind) => filesOfKind(kind, subjects).sort((one, other) => statSync(other).size - statSync(one).size);
const job = (command, env = {}) => ({ command, env, name: [command, ...Object.values(env)].join(' ') });
const mocha = (file, env) => job(`mocha ${file}`, env);
const karma = (files, env) => ({
  ...job('karma start', { ...env, FILES: files.join() }),
  name: `karma ${env?.BROWSERS ?? files.map((file) => file.slice(5, -9))}`,
});
const shares = (files, count) =>
  Array.from({ length: Math.min(count, files.length) }, (_, share) => files.filter((_, at) => at % count === share));

const isQuickPage = (file) => /^test\/(docs|loader)\//.test(file);
const pageJobs = (file) =>
  file.includes('/ui-libraries') ? ['1/3', '2/3', '3/3'].map((SHARD) => mocha(file, { SHARD })) : mocha(file);

// Each list has its longest jobs first, so that the last to finish are short.
const quick = [
  ...shares(filesOf('karma'), 3).map((files) => karma(files)),
  ...filesOf('page')
    .filter(isQuickPage)
    .map((file) => mocha(file)),
  ...shares(filesOf('test'), 1).map((files) => ({
    ...job(`node --import tsx node_modules/mocha/bin/mocha.js ${files.join(' ')}`, {
      TSX_TSCONFIG_PATH: process.env.TSX_TSCONFIG_PATH ?? 'test/tsconfig.json',
    }),
    name: 'mocha in Node',
  })),
];
const slow = [
  ...filesOf('build').map((file) => mocha(file)),
  ...filesOf('page')
    .filter((file) => !isQuickPage(file))
    .flatMap(pageJobs),
];
const elsewhere = [
  ...['Firefox', 'WebKit'].flatMap((BROWSERS) =>
    shares(filesOf('karma'), 1).map((files) => karma(files, { BROWSERS })),
  ),
  ...filesOf('engines').map((file) => mocha(file)),
  ...filesOf('page')
    .filter((file) => IN_PLUGIN_FORM.test(file))
    .map((file) => mocha(file, { FORM: 'plugin' })),
  ...(subjects.includes('transport') ? Object.keys(PAIRINGS).map((PAIRING) => job('karma start', { PAIRING })) : []),
];

const jobs = isQuickOnly ? quick : [...(isEverywhere ? elsewhere : []), ...slow, ...(values.rest ? [] : quick)];
// The suites wait for browsers to draw for much of their time, so there are more of them than processors.
const { commands, result } = concurrently(jobs, {
  maxProcesses: availableParallelism() + 1,
  group: true,
  prefix: 'none',
});
const outputs = commands.map(() => '');
for (const { stdout, stderr, index } of commands)
  for (const stream of [stdout, stderr]) stream.subscribe((chunk) => (outputs[index] += chunk));
const outcomes = await result.catch((failed) => failed);
for (const { command, exitCode, timings } of outcomes.sort((one, other) => other.index - one.index))
  console.log(exitCode ? 'FAILED' : 'passed', `${Math.round(timings.durationSeconds)} s`.padStart(6), command.name);
// A long log is read from its end, so each failure is said again there.
const failures = outcomes.filter(({ exitCode }) => exitCode);
for (const { command, index } of failures) {
  const lines = outputs[index].split('\n').filter((line) => /\w/.test(line));
  const first = lines.findIndex((line) => /\d failing|FAILED/.test(line));
  console.log(
    `\nFAILED ${command.name}\n${lines
      .slice(first < 0 ? -EXCERPT : first)
      .slice(0, EXCERPT)
      .join('\n')}`,
  );
}
process.exitCode = Number(failures.length > 0);
