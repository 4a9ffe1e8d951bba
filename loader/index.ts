import source, { browserGlobals } from 'snippet:source';

/** What a snippet loads, and under which name. */
export interface SnippetOptions {
  /** The global function that site owners call, such as `Acme`. */
  namespace: string;
  /** The URL of your script. */
  src: string;
  /** A Subresource Integrity hash of that script, such as `sha384-…`. It pins the script for good. */
  integrity?: string;
}

const RESERVED_WORDS =
  'await break case catch class const continue debugger default delete do else enum export extends false finally for ' +
  'function if import in instanceof let new null return static super switch this throw true try typeof var void while ' +
  'with yield arguments';

const isTaken = (name: string): boolean =>
  name === 'xdm' || name in Object.prototype || `${RESERVED_WORDS} ${browserGlobals}`.split(' ').includes(name);

function check(valid: unknown, option: string, expectation: string, value: unknown): asserts valid {
  if (valid) return;
  const message = `"${option}" must be ${expectation}, not ${JSON.stringify(value)}.`;
  throw Object.assign(new Error(message), { name: 'RpcError', code: 'INVALID_CONFIG' });
}

function isScriptUrl(src: string): boolean {
  try {
    // A bare host name would be read as a path on each customer's site.
    return /^https?:$/.test(new URL(src, src.startsWith('/') ? 'https://site.example' : undefined).protocol);
  } catch {
    return false;
  }
}

/** On a site of the same scheme, a browser takes `https:/cdn.example` for a path on that site. */
const withBothSlashes = (src: string): string => src.replace(/^(https?:)[/\\]*/i, '$1//');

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
  const trim = (value: unknown): unknown => (typeof value === 'string' ? value.trim() : value);
  const [namespace, src, integrity] = [options?.namespace, options?.src, options?.integrity].map(trim);
  check(
    typeof namespace === 'string' && /^[a-z_$][\w$]*$/i.test(namespace),
    'namespace',
    'an identifier such as "Acme"',
    namespace,
  );
  check(!isTaken(namespace), 'namespace', 'a name that JavaScript and browsers do not use', namespace);
  check(typeof src === 'string' && isScriptUrl(src), 'src', 'a URL that starts with https://, http:// or /', src);
  const values = [namespace, withBothSlashes(src)];
  if (integrity !== undefined) {
    check(
      typeof integrity === 'string' && /^(sha(256|384|512)-[\w+/-]{43,}={0,2}(\s+|$))+$/.test(integrity),
      'integrity',
      'a hash such as "sha384-…"',
      integrity,
    );
    values.push(integrity);
  }
  // It starts and ends so that a plugin can join it to other inline scripts.
  return `<script>!${source}(window,document,${values.map(literal).join()});</script>`;
}
