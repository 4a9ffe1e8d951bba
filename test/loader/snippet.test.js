import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { parse } from 'acorn';
import { expect } from 'chai';
import fc from 'fast-check';
import { version } from 'xdm-sdk';
import { createSnippet } from 'xdm-sdk/loader';
import { expectFailure } from '../support/common.js';

const src = 'https://cdn.acme.example/acme.js';
const bodyOf = (snippet) => /^<script>(.*)<\/script>$/.exec(snippet)[1];
const hash = (algorithm, content) => `${algorithm}-${createHash(algorithm).update(content).digest('base64')}`;
const valuesOf = (snippet) =>
  parse(bodyOf(snippet), { ecmaVersion: 5 })
    .body[0].expression.argument.arguments.slice(2)
    .map(({ value }) => value);

describe('createSnippet', () => {
  it('takes at most 1,000 bytes besides its URL and hash', () => {
    const integrity = hash('sha384', 'x');
    expect(
      createSnippet({ namespace: 'AcmeReviews', src, integrity }).length - src.length - integrity.length,
    ).to.be.at.most(1000);
  });

  it('carries any URL intact, in one line of ASCII ES5 that no content system escapes', () => {
    const tail = fc.oneof(
      fc.string({ unit: 'binary' }),
      fc.constantFrom('a=1&b=2', '</script><!--', `"'\\`, '{{x}}', '\u2028\n'),
    );
    const property = fc.property(tail, (text) => {
      const url = `${src}?${text}.`;
      const snippet = createSnippet({ namespace: 'Acme', src: url });
      expect(valuesOf(snippet)).to.eql(['Acme', url]);
      expect(bodyOf(snippet))
        .to.match(/^[ -~]+$/)
        .and.not.match(/[&<>]|{{/);
    });
    fc.assert(property, { seed: 4 });
  });

  it('mends a URL whose slashes would make it a path on the site', () => {
    for (const typed of ['https:/cdn.example/a.js', 'https:cdn.example/a.js', 'https:\\\\cdn.example/a.js'])
      expect(valuesOf(createSnippet({ namespace: 'Acme', src: typed }))[1]).to.equal('https://cdn.example/a.js');
  });

  it('refuses bad options by name', async () => {
    for (const namespace of [
      '',
      'my-sdk',
      '1x',
      'a.b',
      'class',
      'location',
      'Promise',
      'Notification',
      'valueOf',
      undefined,
    ]) {
      await expectFailure(() => createSnippet({ namespace, src }), 'INVALID_CONFIG', '"namespace"');
    }
    for (const url of ['', 'cdn.acme.example/acme.js', 'javascript:alert(1)', undefined]) {
      await expectFailure(() => createSnippet({ namespace: 'Acme', src: url }), 'INVALID_CONFIG', '"src"');
    }
    await expectFailure(
      () => createSnippet({ namespace: 'Acme', src, integrity: 'abc' }),
      'INVALID_CONFIG',
      '"integrity"',
    );
  });
});

describe('the xdm-sdk command', () => {
  const run = (...args) => spawnSync(process.execPath, ['dist/cli.js', ...args], { encoding: 'utf8' });
  const basic = ['snippet', '--namespace', 'Acme', '--src', src];

  it('prints the snippet, pinned to a file if asked', () => {
    expect(run(...basic)).to.include({
      status: 0,
      stderr: '',
      stdout: `${createSnippet({ namespace: 'Acme', src })}\n`,
    });
    const { stdout } = run(...basic, '--integrity-from', 'dist/xdm.min.js');
    expect(valuesOf(stdout.trim())[2]).to.equal(hash('sha384', readFileSync('dist/xdm.min.js')));
  });

  it('prints the CSP hash, the help and the version', () => {
    expect(run(...basic, '--csp-hash').stdout).to.equal(
      `'${hash('sha256', bodyOf(createSnippet({ namespace: 'Acme', src })))}'\n`,
    );
    expect(run('--help').stdout).to.contain('--integrity-from');
    expect(run('--version')).to.include({ status: 0, stdout: `${version}\n` });
  });

  it('exits with 2 for bad usage and 1 for an unreadable file, printing nothing to stdout', () => {
    const cases = [
      [[], 2, 'command'],
      [['snipet'], 2, '"snipet"'],
      [['snippet', '--src', src], 2, '--namespace'],
      [['snippet', '--namespace', 'Acme'], 2, '--src'],
      [[...basic, '--nonce'], 2, '--nonce'],
      [[...basic, 'Widgets'], 2, '"Widgets"'],
      [[...basic, '--namespace', 'my-sdk'], 2, '"my-sdk"'],
      [[...basic, '--integrity-from', 'missing.js'], 1, 'missing.js'],
    ];
    for (const [args, status, word] of cases) {
      const outcome = run(...args);
      expect(outcome, args.join(' ')).to.include({ status, stdout: '' });
      expect(outcome.stderr).to.contain(word);
    }
  });
});
