/* The types in a customers' package. They include ours, so that the package need not depend on us. */
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, resolve, join } from 'node:path';
import type TypeScript from 'typescript';
import { PACKAGE_ROOT } from './scripts';

export type Files = Record<string, string>;

async function loadTypeScript(): Promise<typeof TypeScript> {
  const ts = await import('typescript').then((module) => module.default, Object);
  if (ts.createProgram) return ts;
  throw new Error("The customers' package needs TypeScript 5.4 to 6 for its types. Run: npm install -D typescript@6");
}

/** The config that has `file`. That of a project from create-vite only refers to others. */
function configFor(ts: typeof TypeScript, file: string, path?: string): TypeScript.ParsedCommandLine | undefined {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} };
  const parsed = path ? ts.getParsedCommandLineOfConfigFile(path, {}, host) : undefined;
  const referred = (parsed?.projectReferences ?? []).map((one) =>
    configFor(ts, file, ts.resolveProjectReferencePath(one)),
  );
  return [parsed, ...referred].find((one) => one?.fileNames.some((name) => resolve(name) === file)) ?? parsed;
}

/** TypeScript writes no declarations for a package's source, unless that is among the `others`. */
function createProgram(ts: typeof TypeScript, file: string, others: string[] = []): TypeScript.Program {
  const parsed = configFor(ts, file, ts.findConfigFile(dirname(file), ts.sys.fileExists));
  const ambient = parsed?.fileNames.filter((name) => name.endsWith('.d.ts')) ?? [];
  const defaults = { strict: true, module: ts.ModuleKind.ESNext, moduleResolution: ts.ModuleResolutionKind.Bundler };
  const emitting = { allowJs: true, noEmit: false, noEmitOnError: false, declaration: true, emitDeclarationOnly: true };
  const once = { declarationMap: false, composite: false, incremental: false };
  return ts.createProgram([file, ...others, ...ambient], { ...defaults, ...parsed?.options, ...emitting, ...once });
}

const SPECIFIER = /(\bfrom |\bimport ?\(?)(['"])([^'"\n]+)\2/g;

/** Gives the package's name, and the entry. */
const splitSpecifier = (specifier: string): [string, string] => {
  const [, name = '', entry = 'index'] = /^((?:@[^/]+\/)?[^/]+)(?:\/(.+))?/.exec(specifier) ?? [];
  return [name, entry];
};
// A comment may quote an import.
const mapImports = (text: string, map: (specifier: string) => string): string =>
  text.replace(/^\s*\/\*[^]*?\*\/|.+/gm, (part) =>
    /^\s*\/[*/]/.test(part)
      ? part
      : part.replace(SPECIFIER, (_all, lead, quote, specifier) => lead + quote + map(specifier) + quote),
  );

/** The declarations of the definition in `file` and of the project's files that they import. `entry.d.ts` has those that are public. */
function emitDeclarations(ts: typeof TypeScript, file: string, isPrivate: (name: string) => boolean): Files {
  const first = createProgram(ts, file);
  const linked = first
    .getSourceFiles()
    .filter((one) => !one.isDeclarationFile && first.isSourceFileFromExternalLibrary(one));
  const program = linked.length
    ? createProgram(
        ts,
        file,
        linked.map(({ fileName }) => fileName),
      )
    : first;
  const definition = program.getSourceFile(file) as TypeScript.SourceFile;
  // Numbered, so that neither aliases nor the vendor's folders matter.
  const sources = [definition];
  const files: Files = {};

  function declarationOf(source: TypeScript.SourceFile): string {
    let text = source.text;
    // A type that cannot be found is written as `any`, with no import left to show for it.
    for (const { importClause, moduleSpecifier } of source.statements.filter(ts.isImportDeclaration)) {
      if (/\btype\s/.test(importClause?.getText(source) ?? ''))
        find((moduleSpecifier as TypeScript.StringLiteral).text, source.fileName);
    }
    if (source.isDeclarationFile) return text;
    const { diagnostics } = program.emit(source, (_path, emitted) => (text = emitted));
    if (diagnostics.length) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
    return text;
  }

  // Such as `node:fs`, or a file of a kind that Vite's own types declare.
  const isDeclaredModule = (specifier: string): boolean =>
    /\.(?![cm]?[jt]sx?$)\w+(\?.*)?$/.test(specifier) ||
    program
      .getTypeChecker()
      .getAmbientModules()
      .some(({ name }) => name === `"${specifier}"`);

  function find(specifier: string, importer: string): TypeScript.ResolvedModule | undefined {
    const found = ts.resolveModuleName(specifier, importer, program.getCompilerOptions(), ts.sys).resolvedModule;
    if (found || isDeclaredModule(specifier) || specifier.startsWith(WHOLE)) return found;
    throw new Error(
      `The customers' types need "${specifier}", which TypeScript cannot find from ${importer}. If it is an alias, add it to "paths" in your tsconfig.`,
    );
  }

  function relocate(specifier: string, importer: string): string {
    const found = find(specifier, importer);
    const [name] = splitSpecifier(specifier);
    // A customer cannot install a package of the vendor's workspace.
    const isOwn = specifier.startsWith('.') || isPrivate(name) || !found?.resolvedFileName.includes('/node_modules/');
    const source = found && isOwn && name !== 'xdm-sdk' && program.getSourceFile(found.resolvedFileName);
    if (!source) return specifier;
    if (!sources.includes(source)) sources.push(source);
    return `./${sources.indexOf(source)}.js`;
  }

  for (const [index, source] of sources.entries())
    files[`${index}.d.ts`] = mapImports(hideNamespaces(declarationOf(source)), (specifier) =>
      relocate(specifier, source.fileName),
    );

  // The type of a constant may be its value.
  const checker = program.getTypeChecker();
  const types = checker
    .getExportsOfModule(checker.getSymbolAtLocation(definition) as TypeScript.Symbol)
    .filter(
      (symbol) =>
        (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol).flags & ts.SymbolFlags.Type,
    );
  return {
    ...files,
    'entry.d.ts': `export { ${[...new Set(['default', ...types.map(({ name }) => name)])]} } from './0.js';`,
  };
}

// The bundler keeps an import, and inlines nothing, for what is declared in such a folder.
const STAND_INS = 'node_modules/stand-ins';

/** A module that has, as a type and as a namespace, each name that `text` could take from a package. */
function standInFor(text: string): string {
  const namesIn = (mentions: RegExp): string[] => [...new Set(`${text.match(mentions)}`.match(/[a-z_$][\w$]*/gi))];
  const members = namesIn(/\.[\w$]+/g).map((name, at) => `class m${at} {} export { m${at} as ${name} };`);
  return [...new Set(['default', ...namesIn(/^(im|ex)port [^;=]* from |\.[\w$]+/gm)])]
    .map(
      (name, at) =>
        `declare class _${at} {} declare namespace _${at} { ${members.join(' ')} } export { _${at} as ${name} };`,
    )
    .join('\n');
}

// The bundler loses the import of a whole package, so that passes through it as a default import with a mark.
const WHOLE = 'all:';
const hideNamespaces = (text: string): string =>
  text.replace(/^import (?:type )?\* as (\S+) from (['"])(?!\.)/gm, 'import $1 from $2all:');
const showNamespaces = (text: string): string =>
  text.replace(/^import (\S+) from (['"])all:/gm, 'import * as $1 from $2');

/** Joins them into one text, which has only what the entry uses. */
async function rollUp(files: Files): Promise<string> {
  const { generateDtsBundle } = await import('dts-bundle-generator');
  const text = Object.values(files).join('\n');
  // The bundler would read each package that is mentioned, and fail on a flaw in any. So it is given stand-ins.
  const packages = [...text.matchAll(SPECIFIER)].flatMap(([, , , name = '']) => (name.startsWith('.') ? [] : name));
  const paths = Object.fromEntries(packages.map((name, at) => [name, [`./${STAND_INS}/${at}.d.ts`]]));
  const compilerOptions = {
    module: 'esnext',
    target: 'esnext',
    moduleResolution: 'bundler',
    skipLibCheck: true,
    types: [],
    paths,
  };
  const folder = mkdtempSync(join(tmpdir(), 'xdm-sdk-'));
  try {
    mkdirSync(join(folder, STAND_INS), { recursive: true });
    for (const path of Object.values(paths).flat()) writeFileSync(join(folder, path), standInFor(text));
    for (const [name, content] of Object.entries({ ...files, 'tsconfig.json': JSON.stringify({ compilerOptions }) }))
      writeFileSync(join(folder, name), content);
    const output = { noBanner: true, exportReferencedTypes: false };
    return generateDtsBundle([{ filePath: join(folder, 'entry.d.ts'), output }], { followSymlinks: false }).join('');
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export interface Declarations {
  /** Under `types/`. The definition's own are `types/vendor.d.ts`. */
  files: Files;
  /** Other packages that the vendor's types mention. */
  packages: Set<string>;
}

/** The type of the definition in `file`, the types that the file exports, what those use, and ours. */
export async function declarationsFor(file: string, isPrivate: (name: string) => boolean): Promise<Declarations> {
  const packages = new Set<string>();
  const vendor = mapImports(
    showNamespaces(await rollUp(emitDeclarations(await loadTypeScript(), file, isPrivate))),
    (specifier) => {
      const [name, entry] = splitSpecifier(specifier);
      if (name === 'xdm-sdk') return `./xdm-sdk/${entry}.cjs`;
      packages.add(name).add(`@types/${name.replace(/^@(.+)\//, '$1__')}`);
      return specifier;
    },
  );
  const files: Files = { 'types/vendor.d.ts': vendor };
  const dist = join(PACKAGE_ROOT, 'dist');
  for (const name of readdirSync(dist, { recursive: true }) as string[]) {
    if (name.endsWith('.d.cts')) files[`types/xdm-sdk/${name}`] = readFileSync(join(dist, name), 'utf8');
  }
  return { files, packages };
}
