// The public surface is a promise. After an intended addition, run with UPDATE_SURFACE=1 and review the diff.
// Nothing excuses a removal or a narrowed type.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import ts from 'typescript';
import { RELEASE, RELEASE_FOLDER } from '../support/release.js';
import { SCRIPTS } from '../support/scripts.js';
import { entriesOf, findBreaks } from './compatibility.js';

const SNAPSHOT = 'test/package/surface.txt';
const entries = entriesOf('dist');
const program = ts.createProgram(
  entries.map((name) => `dist/${name}`),
  { module: ts.ModuleKind.NodeNext, strict: true },
);
const checker = program.getTypeChecker();
const exportsOf = (name) =>
  checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(`dist/${name}`)));
const ownFiles = program.getSourceFiles().filter(({ fileName }) => !fileName.includes('node_modules'));
const printer = ts.createPrinter({ removeComments: true });
const declarations = ownFiles.flatMap((file) =>
  file.statements
    .filter((node) => !ts.isImportDeclaration(node) && !ts.isExportDeclaration(node))
    .map((node) => printer.printNode(ts.EmitHint.Unspecified, node, file)),
);

function globalsOf(script) {
  const globals = {};
  runInNewContext(readFileSync(script, 'utf8'), globals);
  return globals;
}

describe('the public surface', () => {
  it(`keeps all that ${RELEASE} had`, () => {
    expect(findBreaks(RELEASE_FOLDER, 'dist')).to.eql([]);
    for (const script of readdirSync(RELEASE_FOLDER).filter((name) => name.endsWith('.min.js'))) {
      const [released, current] = [RELEASE_FOLDER, 'dist'].map((folder) => globalsOf(`${folder}/${script}`).xdm);
      expect(Object.keys(current), script).to.include.members(Object.keys(released));
    }
  });

  it('is what was promised since', () => {
    const globals = globalsOf('dist/xdm.min.js');
    const surface = [
      `globals: ${Object.keys(globals)}`,
      `xdm: ${Object.keys(globals.xdm).sort().join(', ')}`,
      ...['host', 'guest'].map(
        (role) =>
          `xdm.${role}: ${Object.keys(globalsOf(`dist/xdm.${role}.min.js`).xdm)
            .sort()
            .join(', ')}`,
      ),
      ...entries.map(
        (name) =>
          `${name}: ${exportsOf(name)
            .map((symbol) => symbol.name)
            .sort()
            .join(', ')}`,
      ),
      '',
      ...[...declarations].sort(),
      '',
    ].join('\n');
    if (process.env.UPDATE_SURFACE) writeFileSync(SNAPSHOT, surface);
    expect(surface).to.equal(readFileSync(SNAPSHOT, 'utf8'));
  });

  it('has no any', () => {
    expect(declarations.filter((text) => /\bany\b/.test(text))).to.eql([]);
  });

  it('has a doc comment on every name', () => {
    const resolve = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
    const bare = entries
      .flatMap(exportsOf)
      .filter((symbol) => !resolve(symbol).getDocumentationComment(checker).length);
    expect(bare.map(({ name }) => name)).to.eql([]);
  });

  it('comes in scripts of ASCII with source maps', () => {
    for (const name of SCRIPTS) {
      expect(/^[\n -~]+$/.test(readFileSync(`dist/${name}`, 'utf8')), name).to.equal(true);
      expect(JSON.parse(readFileSync(`dist/${name}.map`)).sourcesContent.every(Boolean), name).to.equal(true);
    }
  });
});
