import { readFileSync } from 'node:fs';
import { parse } from 'acorn';
import globals from 'globals';
import { minify } from 'terser';
import ts from 'typescript';

const MODULE_ID = 'snippet:source';

/** The function in snippet.ts as one line that obeys the rules at the top of that file. */
async function minifySnippet() {
  const source = readFileSync(new URL('../loader/snippet.ts', import.meta.url), 'utf8');
  const { outputText } = ts.transpileModule(source, { compilerOptions: { target: 'ES2020', module: 'ESNext' } });
  // The options turned off would write an `if` with ampersands.
  const compress = { conditionals: false, if_return: false, passes: 2 };
  const { code } = await minify(outputText.replace('export ', ''), { ecma: 5, compress });
  const expression = code.replace(/^function snippet/, 'function');
  parse(`(${expression})`, { ecmaVersion: 5 });
  if (/[&<>\n]/.test(expression))
    throw new Error(`The snippet holds a character that content systems escape: ${expression}`);
  return expression;
}

export const BROWSER_GLOBALS = `export const browserGlobals = '${Object.keys({ ...globals.builtin, ...globals.browser }).join(' ')}';`;

/** A rollup plugin that supplies the minified snippet as a string, and the names that it must not take. */
export function snippetSource() {
  return {
    name: 'snippet-source',
    resolveId: (id) => (id === MODULE_ID ? id : null),
    load: async (id) =>
      id === MODULE_ID ? `export default ${JSON.stringify(await minifySnippet())};${BROWSER_GLOBALS}` : null,
  };
}
