/* The types in a customers' package. They include ours, so that the package need not depend on us. */
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type TypeScript from 'typescript';
import { PACKAGE_ROOT } from './project';

export type Files = Record<string, string>;

function loadTypeScript(root: string): typeof TypeScript {
  try {
    const ts = createRequire(join(root, 'package.json'))('typescript');
    if (ts.createProgram) return ts;
  } catch {
    // The error below covers this case too.
  }
  throw new Error("The customers' package needs TypeScript 5.4 to 6 for its types. Run: npm install -D typescript@6");
}

function createProgram(ts: typeof TypeScript, file: string): TypeScript.Program {
  const configFile = ts.findConfigFile(dirname(file), ts.sys.fileExists);
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} };
  const parsed = configFile ? ts.getParsedCommandLineOfConfigFile(configFile, {}, host) : undefined;
  const ambient = parsed?.fileNames.filter((name) => name.endsWith('.d.ts')) ?? [];
  const defaults = { strict: true, module: ts.ModuleKind.ESNext, moduleResolution: ts.ModuleResolutionKind.Bundler };
  const emitting = { allowJs: true, noEmit: false, noEmitOnError: false, declaration: true, emitDeclarationOnly: true };
  const once = { declarationMap: false, composite: false, incremental: false };
  return ts.createProgram([file, ...ambient], { ...defaults, ...parsed?.options, ...emitting, ...once });
}

export interface Declarations {
  /** Under `types/`. The definition's own are `types/vendor-0.d.ts`. */
  files: Files;
  /** Other packages that the vendor's types mention. */
  packages: Set<string>;
}

/** The declarations of the definition in `file`, of what they import, and ours. */
export function declarationsFor(root: string, file: string): Declarations {
  const ts = loadTypeScript(root);
  const program = createProgram(ts, file);
  // Numbered, so that neither aliases nor the vendor's folders matter.
  const sources = [program.getSourceFile(file) as TypeScript.SourceFile];
  const packages = new Set<string>();
  const files: Files = {};

  function declarationOf(source: TypeScript.SourceFile): string {
    let text = source.text;
    if (source.isDeclarationFile) return text;
    const { diagnostics } = program.emit(source, (_path, emitted) => (text = emitted));
    if (diagnostics.length) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
    return text;
  }

  function relocate(specifier: string, importer: string): string {
    const ours = /^xdm-sdk(?:\/(\w+))?$/.exec(specifier);
    if (ours) return `./xdm-sdk/${ours[1] ?? 'index'}.cjs`;
    const found = ts.resolveModuleName(specifier, importer, program.getCompilerOptions(), ts.sys).resolvedModule;
    const source = found && !found.isExternalLibraryImport && program.getSourceFile(found.resolvedFileName);
    if (found?.packageId) packages.add(found.packageId.name);
    if (!source) return specifier;
    if (!sources.includes(source)) sources.push(source);
    return `./vendor-${sources.indexOf(source)}.js`;
  }

  for (const [index, source] of sources.entries()) {
    files[`types/vendor-${index}.d.ts`] = declarationOf(source).replace(
      /(\bfrom |\bimport ?\(?)(['"])([^'"\n]+)\2/g,
      (_all, lead, quote, specifier) => lead + quote + relocate(specifier, source.fileName) + quote,
    );
  }
  const dist = join(PACKAGE_ROOT, 'dist');
  for (const name of readdirSync(dist, { recursive: true }) as string[]) {
    if (name.endsWith('.d.cts')) files[`types/xdm-sdk/${name}`] = readFileSync(join(dist, name), 'utf8');
  }
  return { files, packages };
}
