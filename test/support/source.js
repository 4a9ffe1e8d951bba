import { readFileSync } from 'node:fs';
import ts from 'typescript';

/** Imports a source file that imports no value itself, for rules that no entry exports. */
export function importSource(file) {
  const { outputText } = ts.transpileModule(readFileSync(file, 'utf8'), { compilerOptions: { target: 'ES2022' } });
  return import(`data:text/javascript,${encodeURIComponent(outputText)}`);
}
