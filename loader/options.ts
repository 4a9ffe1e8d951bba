/** What a snippet loads, and under which name. */
export interface SnippetOptions {
  /** The global function that site owners call, such as `Acme`. */
  namespace: string;
  /** The URL of your script. */
  src: string;
  /** A Subresource Integrity hash of that script, such as `sha384-…`. It pins the script for good. */
  integrity?: string;
  /** Fetches it with CORS, which a site with `Cross-Origin-Embedder-Policy` needs. It must then be served with CORS. */
  cors?: boolean;
}

type Values = [namespace: string, src: string, integrity?: string];

export function check(valid: unknown, option: string, expectation: string, value: unknown): asserts valid {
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

/** The arguments of the function in snippet.ts. */
export function readOptions(options: SnippetOptions): Values {
  for (const key of Object.keys(Object(options)))
    check(/^(namespace|src|integrity|cors)$/.test(key), 'options', 'namespace, src, integrity and cors', key);
  const trim = (value: unknown): unknown => (typeof value === 'string' ? value.trim() : value);
  const [namespace, src, integrity] = [options?.namespace, options?.src, options?.integrity].map(trim);
  check(
    typeof namespace === 'string' && /^[a-z_$][\w$]*$/i.test(namespace),
    'namespace',
    'an identifier such as "Acme"',
    namespace,
  );
  check(typeof src === 'string' && isScriptUrl(src), 'src', 'a URL that starts with https://, http:// or /', src);
  const values: Values = [namespace, withBothSlashes(src)];
  if (integrity !== undefined) {
    check(
      typeof integrity === 'string' && /^(sha(256|384|512)-[\w+/-]{43,}={0,2}(\s+|$))+$/.test(integrity),
      'integrity',
      'a hash such as "sha384-…"',
      integrity,
    );
    values.push(integrity);
  } else if (options.cors) values.push('');
  return values;
}
