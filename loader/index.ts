import source, { browserGlobals } from 'snippet:source';
import { check, readOptions, type SnippetOptions } from './options';

const RESERVED_WORDS =
  'await break case catch class const continue debugger default delete do else enum export extends false finally for ' +
  'function if import in instanceof let new null return static super switch this throw true try typeof var void while ' +
  'with yield arguments';

const isTaken = (name: string): boolean =>
  name === 'xdm' || name in Object.prototype || `${RESERVED_WORDS} ${browserGlobals}`.split(' ').includes(name);

/** A string literal in which nothing means anything to HTML, a template language or a legacy charset. */
function literal(text: string): string {
  return `"${text.replace(/[^\w./:?=+,;@~$#%-]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`)}"`;
}

/**
 * Returns the `<script>` element that site owners paste, as text. Throws `INVALID_CONFIG` for a bad option.
 *
 * ```ts
 * createSnippet({ namespace: 'Acme', src: 'https://cdn.acme.example/acme.js' });
 * ```
 */
export function createSnippet(options: SnippetOptions): string {
  const values = readOptions(options);
  check(!isTaken(values[0]), 'namespace', 'a name that JavaScript and browsers do not use', values[0]);
  // It starts and ends so that a plugin can join it to other inline scripts.
  return `<script>!${source}(window,document,${(values as string[]).map(literal).join()});</script>`;
}
