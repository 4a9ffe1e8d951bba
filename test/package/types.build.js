import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';
import { examplesOf, GUIDES, PAGES } from '../support/docs.js';

function compile(files, options) {
  const settings = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: 'nodenext',
    target: 'es2022',
    jsx: 'react-jsx',
    moduleDetection: 'auto',
    types: ['node'],
    ...options,
  };
  const program = ts.createProgram(files, ts.convertCompilerOptionsFromJson(settings, '.').options);
  return ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), ts.createCompilerHost({}));
}

describe('types', () => {
  it('accept what must compile, and refuse what must not', () => {
    expect(compile(['test/package/types.ts', 'test/package/customer-types.ts'])).to.equal('');
  });

  it('need no framework but that of their entry', () => {
    const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
    const entries = Object.values(exports).flatMap((entry) => (entry.import ? [entry.import, entry.require] : []));
    const packagesOf = ({ types }) => {
      const [files, packages] = [new Set([join(types)]), new Set()];
      for (const file of files) {
        for (const { fileName } of ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles) {
          if (fileName.startsWith('.')) files.add(join(dirname(file), fileName.replace(/\.(c?)js$/, '.d.$1ts')));
          else packages.add(fileName);
        }
      }
      return [...packages].map((name) => `${types}: ${name}`);
    };
    expect(entries.flatMap(packagesOf)).to.eql([
      './dist/react.d.ts: react',
      './dist/react.d.cts: react',
      './dist/vue.d.ts: vue',
      './dist/vue.d.cts: vue',
    ]);
  });

  it("name a customer's typo, and the choices", () => {
    mkdirSync('.build', { recursive: true });
    const source = readFileSync('test/package/customer-types.ts', 'utf8');
    writeFileSync('.build/typos.ts', source.replaceAll('@ts-expect-error', ''));
    expect(compile(['.build/typos.ts']))
      .to.match(/"boking".*"booking"/)
      .and.match(/"boked".*"sent"/);
  });
});

const anchorsOf = (file) =>
  [...readFileSync(file, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

describe('the docs', () => {
  it('have examples that compile', () => {
    const folder = '.build/examples';
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    const files = PAGES.flatMap((page) =>
      examplesOf(page).flatMap(({ language, code }, index) => {
        const scripts =
          language === 'html' ? [...code.matchAll(/<script>(.*?)<\/script>/gs)].map((match) => match[1]) : [code];
        if (!/^(tsx?|js|html)$/.test(language)) return [];
        const file = join(folder, `${page.replace(/\W/g, '-')}-${index}${/^ts/.test(language) ? '' : '.js'}.tsx`);
        writeFileSync(file, `${scripts.join('\n')}\nexport {};`);
        return file;
      }),
    );
    expect(files.length).to.be.above(0);
    const [plain, typed] = [true, false].map((isPlain) => files.filter((file) => file.endsWith('.js.tsx') === isPlain));
    expect(compile([...typed, 'test/package/examples.d.ts'])).to.equal('');
    // JavaScript has no annotations.
    expect(compile([...plain, 'test/package/examples.d.ts'], { noImplicitAny: false })).to.equal('');
  });

  it('have links that lead somewhere', () => {
    const broken = [...PAGES, ...GUIDES].flatMap((page) =>
      [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)/g)].flatMap(
        ([link, target, anchor]) => {
          const file = target ? join(dirname(page), target) : page;
          return existsSync(file) && (!anchor || anchorsOf(file).includes(anchor)) ? [] : `${page}: ${link}`;
        },
      ),
    );
    expect(broken).to.eql([]);
  });
});
