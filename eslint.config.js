import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

// Each layer may import only from those after it.
const LAYERS = [
  'entries',
  'testing',
  'bindings',
  'extras',
  'widgets',
  'config',
  'compat',
  'features',
  'connection',
  'transport',
  'core',
  'dom',
  'base',
];
// The features that each one builds on. Nothing else in features/ may name another.
const NEEDS = { layers: ['size', 'scroll'], overlap: ['layers', 'size'], scroll: ['size'] };
// These can be deleted, so only the entries and src/config.ts may name them.
const REMOVABLE = ['overlap', 'layers', 'context'];
const FEATURES = readdirSync('src/features');

const restrict = (files, ...rules) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns: rules.map(([regex, message]) => ({ regex, message })) }] },
});
const named = (names) => `^(\\.\\./)+(features/)?(${names.join('|')})(/|$)`;
const above = (layer, except) => [
  `^(\\.\\./)+(${['tools', ...LAYERS.slice(0, LAYERS.indexOf(layer))].join('|')})\\b${except ? `(?!${except})` : ''}`,
  'Imports point down the layers only.',
];
const REMOVED = [named(REMOVABLE), 'This feature must be able to leave. Take what you need of it as an argument.'];
const OLD = ['/compat/(?!options$)', 'Only the entries know the code for xdm.js and easyXDM.'];
const ENGINE = ['/engine/', 'The front is on every page. It reaches the engine through seam.ts alone.'];

export default tseslint.config(
  { ignores: ['dist', '.build', 'coverage', 'test/fixtures/release-*'] },
  js.configs.recommended,
  { files: ['**/*.js', '**/*.mjs', '**/*.jsx'], languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  { files: ['**/*.jsx'], languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } } },
  {
    files: ['test/**', 'bench/**', 'demo/**'],
    languageOptions: { globals: { ...globals.mocha, xdm: 'readonly', Acme: 'readonly' } },
  },
  { files: ['**/*.ts', '**/*.tsx'], extends: [tseslint.configs.recommended] },
  { files: ['src/**', 'loader/*.ts'], rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' } },
  {
    files: ['loader/snippet.ts'],
    rules: { 'no-var': 'off', 'prefer-rest-params': 'off', 'no-prototype-builtins': 'off' },
  },
  ...LAYERS.slice(1).map((layer) => restrict([`src/${layer}/**`], above(layer))),
  restrict(
    ['src/config.ts'],
    [`^\\./(${LAYERS.slice(0, LAYERS.indexOf('config')).join('|')})/`, 'Imports point down the layers only.'],
    OLD,
  ),
  restrict(['src/compat/**'], above('compat'), REMOVED),
  restrict(['src/extras/**'], above('extras'), REMOVED, OLD),
  restrict(['src/testing/**'], above('testing'), OLD),
  restrict(['src/bindings/**'], above('bindings'), REMOVED, OLD),
  // It is the bindings' entry.
  restrict(['src/bindings/open.ts'], above('bindings', '/roles'), REMOVED),
  restrict(['src/widgets/**'], above('widgets'), REMOVED, OLD),
  restrict(
    ['src/widgets/**/front/**', 'src/widgets/options/**', 'src/widgets/{,displays/}*.ts'],
    above('widgets'),
    REMOVED,
    OLD,
    ENGINE,
  ),
  ...FEATURES.map((name) =>
    restrict([`src/features/${name}/**`], above('features'), [
      named(FEATURES.filter((other) => other !== name && !NEEDS[name]?.includes(other))),
      'A feature names only those that NEEDS lists for it, in eslint.config.js.',
    ]),
  ),
  restrict(['loader/**'], ['/(src|tools)/', 'What runs in the snippet knows nothing of the library.']),
  {
    files: ['src/core/**', 'src/base/**'],
    rules: { 'no-restricted-globals': ['error', 'window', 'document', 'location', 'self'] },
  },
);
