import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

// Each layer may import only from those after it.
const LAYERS = [
  'easyxdm',
  'display',
  'embed',
  'parts',
  'rpc',
  'auto-size',
  'frame',
  'transport',
  'jsonrpc',
  'dom',
  'base',
];
const OPTIONAL = ['react', 'vue', 'hub', 'reflect'];

const forbid = (files, regex, message) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
});
const folders = (names) => `\\.\\./(${names.join('|')})(/|$)`;
const above = (layer) =>
  folders([...LAYERS.slice(0, LAYERS.indexOf(layer)), ...OPTIONAL, 'bindings', 'entries', 'index']);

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
  ...LAYERS.map((layer) => forbid([`src/${layer}/**`], above(layer), 'Imports point down the layers only.')),
  ...['embed', 'display'].map((layer) =>
    forbid(
      [`src/${layer}/front/**`, `src/${layer}/seam.ts`, `src/${layer}/options/**`],
      `/engine/|${above(layer)}`,
      'The front is on every page. It reaches the engine through seam.ts alone, and imports only down the layers.',
    ),
  ),
  forbid(
    [...OPTIONAL, 'bindings'].map((name) => `src/${name}/**`),
    folders([...LAYERS, 'entries(?!/for-)']),
    'Optional entries use only the public API, entries/for-bindings.ts and entries/for-extras.ts.',
  ),
  forbid(['loader/**'], '/src/', 'The loader knows nothing of the library.'),
  {
    files: ['src/jsonrpc/**', 'src/base/**'],
    rules: { 'no-restricted-globals': ['error', 'window', 'document', 'location', 'self'] },
  },
);
