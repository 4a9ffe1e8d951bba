import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { createSnippet } from './index';

const HELP = `Usage: xdm-sdk snippet --namespace NAME --src URL [options]

Prints the <script> element that site owners paste.

Options:
  --namespace NAME       The global function that site owners call, such as Acme
  --src URL              Where your script is served
  --integrity-from FILE  Pin the script to the contents of FILE (Subresource Integrity)
  --csp-hash             Print the snippet's hash for a script-src directive instead
  -h, --help             Show this help
  -v, --version          Show the version

Exit status: 0 on success, 1 if FILE cannot be read, 2 for bad usage.`;

const FAILURE = 1;
const BAD_USAGE = 2;

class UnreadableFile extends Error {}

const digest = (algorithm: string, content: string | Buffer): string =>
  `${algorithm}-${createHash(algorithm).update(content).digest('base64')}`;

function integrityOf(file: string): string {
  try {
    return digest('sha384', readFileSync(file));
  } catch (error) {
    throw new UnreadableFile(`cannot read --integrity-from "${file}": ${(error as Error).message}`);
  }
}

function run(args: string[]): string {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      namespace: { type: 'string' },
      src: { type: 'string' },
      'integrity-from': { type: 'string' },
      'csp-hash': { type: 'boolean' },
      help: { type: 'boolean', short: 'h' },
      version: { type: 'boolean', short: 'v' },
    },
  });
  const { namespace, src, 'integrity-from': file } = values;
  const [command, extra] = positionals;
  if (values.help || command === 'help') return HELP;
  if (values.version)
    return (JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8')) as { version: string })
      .version;
  if (command !== 'snippet') throw new Error(command ? `unknown command "${command}"` : 'a command is required');
  if (extra !== undefined) throw new Error(`unexpected argument "${extra}"; put quotes around a value with spaces`);
  if (namespace === undefined) throw new Error('--namespace is required');
  if (src === undefined) throw new Error('--src is required');

  const snippet = createSnippet({ namespace, src, integrity: file === undefined ? undefined : integrityOf(file) });
  return values['csp-hash'] ? `'${digest('sha256', snippet.slice('<script>'.length, -'</script>'.length))}'` : snippet;
}

try {
  console.log(run(process.argv.slice(2)));
} catch (error) {
  const isUsage = !(error instanceof UnreadableFile);
  console.error(`xdm-sdk: ${(error as Error).message}${isUsage ? '\nTry "xdm-sdk --help".' : ''}`);
  process.exitCode = isUsage ? BAD_USAGE : FAILURE;
}
