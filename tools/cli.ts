import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { createSnippet } from '../loader/index';
import { FileError, init } from './init';

const HELP = `Usage: xdm-sdk init DIR [--namespace NAME] [--template plain|react] [--from SPEC]
       xdm-sdk snippet --namespace NAME --src URL [options]

init writes a Vite project with a booking form, a chat and a test site.
snippet prints the <script> element that site owners paste.

Options:
  --namespace NAME       The global function that site owners call, such as Acme. For init, the default is from DIR
  --template NAME        What the widgets are written in: plain (the default) or react
  --from SPEC            A tarball or a git URL of xdm-sdk, in place of a copy of this one
  --src URL              Where your script is served
  --integrity-from FILE  Pin the script to the contents of FILE (Subresource Integrity)
  --cors                 Fetch the script with CORS, for sites with Cross-Origin-Embedder-Policy
  --csp-hash             Print the snippet's hash for a script-src directive instead
  -h, --help             Show this help
  -v, --version          Show the version

Exit status: 0 on success, 1 if a file cannot be read or written, 2 for bad usage.`;

const FAILURE = 1;
const BAD_USAGE = 2;

const digest = (algorithm: string, content: string | Buffer): string =>
  `${algorithm}-${createHash(algorithm).update(content).digest('base64')}`;

function integrityOf(file: string): string {
  try {
    return digest('sha384', readFileSync(file));
  } catch (error) {
    throw new FileError(`cannot read --integrity-from "${file}": ${(error as Error).message}`);
  }
}

const readVersion = (): string =>
  (JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8')) as { version: string }).version;

function run(args: string[]): string {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      namespace: { type: 'string' },
      template: { type: 'string' },
      from: { type: 'string' },
      src: { type: 'string' },
      'integrity-from': { type: 'string' },
      cors: { type: 'boolean' },
      'csp-hash': { type: 'boolean' },
      help: { type: 'boolean', short: 'h' },
      version: { type: 'boolean', short: 'v' },
    },
  });
  const { namespace, src, 'integrity-from': file } = values;
  const [command, ...operands] = positionals;
  const [extra] = operands.slice(command === 'init' ? 1 : 0);
  if (values.help || command === 'help') return HELP;
  if (values.version) return readVersion();
  if (command !== 'snippet' && command !== 'init')
    throw new Error(command ? `unknown command "${command}"` : 'a command is required');
  if (extra !== undefined) throw new Error(`unexpected argument "${extra}"; put quotes around a value with spaces`);
  if (command === 'init') {
    if (!operands[0]) throw new Error('init needs a folder to write');
    return init(operands[0], namespace, values.from, values.template);
  }
  if (namespace === undefined) throw new Error('--namespace is required');
  if (src === undefined) throw new Error('--src is required');

  const snippet = createSnippet({
    namespace,
    src,
    cors: values.cors,
    integrity: file === undefined ? undefined : integrityOf(file),
  });
  return values['csp-hash'] ? `'${digest('sha256', snippet.slice('<script>'.length, -'</script>'.length))}'` : snippet;
}

try {
  console.log(run(process.argv.slice(2)));
} catch (error) {
  const isUsage = !(error instanceof FileError);
  console.error(`xdm-sdk: ${(error as Error).message}${isUsage ? '\nTry "xdm-sdk --help".' : ''}`);
  process.exitCode = isUsage ? BAD_USAGE : FAILURE;
}
