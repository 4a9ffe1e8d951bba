/* The npm package that a vendor publishes for its customers. It loads the script from the CDN, and holds no engine. */
import type { ResolvedConfig } from 'vite';
import { declarationsFor, type Files } from './declarations';
import { componentName, sessionName, tagName } from './names';
import type { Project } from './project';
import { bundle, FRONT } from './scripts';

const FRAMEWORKS = ['react', 'vue'];
const ENTRIES = ['index', ...FRAMEWORKS, 'elements', 'testing'];

const quote = JSON.stringify;
const forEachWidget = ({ widgets }: Project, line: (name: string) => string): string =>
  Object.keys(widgets).map(line).join('\n');

function sourcesFor(project: Project): Files {
  const { namespace, base } = project;
  const components = (framework: string): string => `
    import { createComponent, createSessionComponent } from 'xdm-sdk/${framework}';
    import { load } from 'xdm-sdk:load';
    export const ${sessionName(namespace)} = createSessionComponent(load);
    ${forEachWidget(project, (name) => `const $${componentName(name)} = createComponent(load, ${quote(name)}); export { $${componentName(name)} as ${componentName(name)} };`)}`;
  return {
    load: `import { loadSdk } from 'xdm-sdk/loader'; export const load = () => loadSdk(${quote({ namespace, src: base + FRONT, cors: true })});`,
    index: `import { load } from 'xdm-sdk:load'; const run = (...args) => load()(...args); export { run as ${namespace} };`,
    react: components('react'),
    vue: components('vue'),
    elements: `
      import { defineElement } from 'xdm-sdk/loader';
      import { load } from 'xdm-sdk:load';
      ${forEachWidget(project, (name) => `defineElement(load, ${quote(name)}, ${quote(tagName(namespace, name))}, ${quote(Object.keys(project.widgets[name]?.options ?? {}))});`)}`,
    testing: `import { fakeSdk as fake } from 'xdm-sdk/testing'; export const fakeSdk = (options) => fake(${quote(namespace)}, options);`,
  };
}

/** Each framework looks a tag up in a place of its own. One that an app does not have is ignored. */
function elementTypesFor(project: Project): string {
  const prefix = quote(project.namespace);
  const tags = (type: (name: string) => string): string =>
    forEachWidget(project, (name) => `    ${quote(tagName(project.namespace, name))}: ${type(quote(name))};`);
  const attributes = (table: string, on: string, property = '') =>
    tags((name) => `DivOf<${table}> & ElementProps<Definition, ${name}, ${prefix}, '${on}', '${property}'>`);
  return `import type { ElementProps, WidgetElement } from './types/xdm-sdk/loader.cjs';
import type { Definition } from './index.js';

type DivOf<Tags> = Tags extends { div: infer Attributes } ? Attributes : unknown;

declare global {
  interface HTMLElementTagNameMap {
${tags((name) => `WidgetElement<Definition, ${name}>`)}
  }
}
declare module 'react' { namespace JSX { interface IntrinsicElements {
${attributes('IntrinsicElements', 'on')}
} } }
declare module 'solid-js' { namespace JSX { interface IntrinsicElements {
${attributes('IntrinsicElements', 'on:', 'prop:')}
} } }
declare module 'svelte/elements' { interface SvelteHTMLElements {
${attributes('SvelteHTMLElements', 'on')}
} }
`;
}

function typesFor(project: Project): Files {
  const { namespace } = project;
  const events = `SdkEvents<Definition, ${quote(namespace)}>`;
  const components = (framework: string): string => `import type { Definition } from './index.js';
import type { createComponent, createSessionComponent } from './types/xdm-sdk/${framework}.cjs';
/** Loads the script. Its props tell every widget who the visitor is. */
export declare const ${sessionName(namespace)}: ReturnType<typeof createSessionComponent<Definition>>;
${forEachWidget(project, (name) => `export declare const ${componentName(name)}: ReturnType<typeof createComponent<Definition, ${quote(name)}>>;`)}
`;
  return {
    'index.d.ts': `import type definition from './types/vendor.js';
import type { SdkEvents, TypedSdk } from './types/xdm-sdk/loader.cjs';
export type * from './types/vendor.js';
export type Definition = typeof definition;
/** Runs a command. The first one loads the script. */
export declare const ${namespace}: TypedSdk<Definition>;
declare global {
  interface GlobalEventHandlersEventMap extends ${events} {}
  interface ElementEventMap extends ${events} {}
}
`,
    'react.d.ts': components('react'),
    'vue.d.ts': components('vue'),
    'elements.d.ts': elementTypesFor(project),
    'testing.d.ts': `import type { FakeSdk, FakeSdkOptions } from './types/xdm-sdk/testing.cjs';

/** Stands in for ${namespace}'s script in a unit test. */
export declare function fakeSdk(options?: FakeSdkOptions): FakeSdk;
`,
  };
}

function readmeFor({ namespace, widgets, base }: Project, name: string): string {
  const names = Object.keys(widgets);
  const list = (format: (widget: string) => string): string =>
    names.map((widget) => `\`${format(widget)}\``).join(', ');
  return `# ${name}

${namespace}'s widgets for an app. The script loads from ${base} when it is first used.

| Import | Gives |
| --- | --- |
| \`${name}\` | \`${namespace}\`, which runs commands: \`${namespace}('configure', options)\` gives every widget options, \`${namespace}('reset')\` signs the visitor out, and \`${namespace}('ready')\` only loads the script |
| \`${name}/react\`, \`${name}/vue\` | ${list(componentName)}. Props are options, and children show until the widget appears. Put \`${sessionName(namespace)}\` in your layout: it loads the script, and its props say who is signed in |
| \`${name}/elements\` | ${list((widget) => `<${tagName(namespace, widget)}>`)}. Attributes and properties are options |
| \`${name}/testing\` | \`fakeSdk()\`, which stands in for the script in a unit test |

[The instructions for site owners](${base}install.html) list each widget's options and events.
`;
}

/** The vendor's package.json, with the name that the package is to have. */
export interface Manifest extends Record<string, unknown> {
  name: string;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

/** The package's files. */
export async function customerPackage(
  config: ResolvedConfig,
  project: Project,
  definitionFile: string,
  manifest: Manifest,
): Promise<Files> {
  const chunks = await bundle(config, sourcesFor(project), 'es', {
    rollupOptions: { external: FRAMEWORKS, output: { chunkFileNames: 'shared-[hash].js' } },
  });
  const exports = Object.fromEntries(
    ENTRIES.map((entry) => [
      entry === 'index' ? '.' : `./${entry}`,
      { types: `./${entry}.d.ts`, default: `./${entry}.js` },
    ]),
  );
  const versions = Object.entries({ ...manifest.devDependencies, ...manifest.dependencies });
  const isPrivate = (used: string): boolean =>
    versions.some(([one, spec]) => one === used && /^(workspace|file|link|portal):/.test(spec));
  const { files, packages } = await declarationsFor(definitionFile, isPrivate);
  const {
    name,
    version = '0.1.0',
    description = `${project.namespace}'s widgets`,
    license,
    author,
    homepage,
    publishConfig,
  } = manifest;
  const fields = {
    ...{ name, version, description, license, author, homepage, publishConfig },
    type: 'module',
    sideEffects: ['./elements.js'],
    main: './index.js',
    types: './index.d.ts',
    exports,
    dependencies: Object.fromEntries(versions.filter(([used]) => packages.has(used))),
    // Any version, so that an app with an older one can still install the rest.
    peerDependencies: Object.fromEntries(FRAMEWORKS.map((name) => [name, '*'])),
    peerDependenciesMeta: Object.fromEntries(FRAMEWORKS.map((name) => [name, { optional: true }])),
  };
  return {
    ...Object.fromEntries(
      chunks.map(({ fileName, code }) => [fileName, fileName === 'react.js' ? `'use client';\n${code}` : code]),
    ),
    ...typesFor(project),
    ...files,
    'package.json': `${JSON.stringify(fields, null, 2)}\n`,
    'README.md': readmeFor(project, name),
  };
}
